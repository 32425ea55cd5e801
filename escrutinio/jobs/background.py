"""The threads with which `serve` looks after jobs."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import Error, connection

from escrutinio.jobs import execution, table
from escrutinio.jobs.dispatch import POLL_SECONDS, Dispatcher, surviving_trouble

logger = logging.getLogger(__name__)

# Enough that a long import and a recompute leave one free for short jobs.
RUNNERS = 3
GRACE_SECONDS = 3


@contextmanager
def running_jobs() -> Iterator[None]:
    """Run jobs, or send them to Celery's workers when there is a Redis, until the block ends."""
    stop = threading.Event()
    runners = 0 if settings.REDIS_URL else RUNNERS
    threads = [_repeat(Dispatcher().tick, stop)]
    threads += [_repeat(_run_next, stop) for _ in range(runners)]
    try:
        yield
    finally:
        stop.set()
        deadline = time.monotonic() + GRACE_SECONDS
        for thread in threads:
            thread.join(deadline - time.monotonic())
        try:
            table.hand_back(execution.leases_held())
        except Error as error:
            logger.warning("Unfinished jobs will resume when their leases run out: %s", error)


def _repeat(step: Callable[[], bool | None], stop: threading.Event) -> threading.Thread:
    """Start a thread that takes `step` again and again, resting unless it found work."""

    def loop() -> None:
        while not stop.is_set():
            if not step():
                stop.wait(POLL_SECONDS)
        connection.close()

    # A daemon, so that a long job cannot keep a stopped server alive.
    thread = threading.Thread(target=loop, daemon=True)
    thread.start()
    return thread


def _run_next() -> bool:
    with surviving_trouble():
        return execution.run_next()
    return False
