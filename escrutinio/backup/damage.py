"""A damaged SQLite file, in which a restore could not even drop the tables."""

import sqlite3
from pathlib import Path

from django.db import DatabaseError, connection
from django.utils import timezone

# The database, and what SQLite keeps beside it.
SUFFIXES = ("", "-wal", "-shm")
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# The rest of an error's code gives details.
_PRIMARY_CODE = 0xFF


def is_damaged() -> bool:
    if connection.vendor != "sqlite":
        return False
    try:
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA quick_check(1)")
            return bool(cursor.fetchone() != ("ok",))
    except DatabaseError as error:
        if getattr(error.__cause__, "sqlite_errorcode", 0) & _PRIMARY_CODE in _DAMAGE:
            return True
        raise


def set_aside() -> Path:
    """Give the file another name, and return that. It may hold work that no backup has."""
    connection.close()
    name = connection.settings_dict["NAME"]
    kept = f"{name}.damaged-{timezone.now():%Y%m%dT%H%M%SZ}"
    # The database last: a log left behind would be played into the next one.
    for suffix in reversed(SUFFIXES):
        if (file := Path(f"{name}{suffix}")).exists():
            file.rename(f"{kept}{suffix}")
    return Path(kept)
