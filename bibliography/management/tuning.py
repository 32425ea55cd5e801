"""Settings of the process that speed up a command which writes thousands of records."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

ALLOCATIONS_PER_COLLECTION = 500_000
SQLITE_PRAGMAS = {
    # Or each long INSERT copies the pages that it changes to a temporary file.
    "temp_store": "MEMORY",
    # Every chunk changes the same index pages, so copy them out of the log less often.
    "wal_autocheckpoint": 16_000,
    # Room for a whole chunk's changes. Negative means KiB.
    "cache_size": -64 * 1024,
}


@contextmanager
def fewer_collections() -> Iterator[None]:
    """Collect garbage less often within the block.

    Records are millions of lasting objects, which the collector would keep walking.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def tune_sqlite() -> None:
    """Set SQLite's pragmas for many writes, in this process only.

    Every commit stays as durable as before.
    """
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            for name, value in SQLITE_PRAGMAS.items():
                cursor.execute(f"PRAGMA {name} = {value}")
