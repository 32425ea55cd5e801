"""Running jobs in this process."""

import logging
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from uuid import UUID

from django.db import Error, InterfaceError, OperationalError, connection
from django.db.models import QuerySet
from django.utils.module_loading import autodiscover_modules

from escrutinio import logs, pacing, stored_settings
from escrutinio.celery import app
from escrutinio.jobs import lanes, table
from escrutinio.models import Job

logger = logging.getLogger(__name__)

RENEWALS_PER_LEASE = 4
# More than there are runners, so that each finds a job the others have not taken.
CANDIDATES = 20

_leases: set[UUID] = set()


class PermanentError(Exception):
    """Raised by a task that no further attempt can help, until someone mends the cause."""


def leases_held() -> set[UUID]:
    """The leases of the jobs that this process is running."""
    return _leases.copy()


def run_due() -> int:
    """Run every job that is due, and those they queue in turn. Return how many ran."""
    count = 0
    while run_next():
        count += 1
    return count


def run_next() -> bool:
    """Run the oldest job that is due, if there is one."""
    return run_first(table.due())


def run_first(jobs: QuerySet[Job]) -> bool:
    """Run the first of these jobs that can be claimed, if there is one."""
    return any(run(pk) for pk in jobs.values_list("pk", flat=True)[:CANDIDATES])


def run(job_id: int) -> bool:
    """Run one job if it can be claimed. A task's failure is recorded and logged, not raised."""
    job = table.claim(job_id)
    if job is None:
        return False
    with logs.context(job_id=job.pk, task=job.task, attempt=job.attempts), _keeping_lease(job):
        start = time.monotonic()
        try:
            autodiscover_modules("tasks")
            with pacing.allow_rest(not lanes.has_lane(job)), stored_settings.snapshot():
                app.tasks[job.task](**job.kwargs)
        except Exception as error:
            with logs.context(duration_ms=logs.milliseconds_since(start)):
                logger.exception("Job %s failed on attempt %d", job, job.attempts)
            limit = _max_attempts(job, error)
            _record(partial(table.fail, job, traceback.format_exc(), max_attempts=limit))
        else:
            _record(partial(table.finish, job))
            with logs.context(duration_ms=logs.milliseconds_since(start)):
                logger.info("Job %s is done", job)
    return True


def _max_attempts(job: Job, error: Exception) -> int:
    """Return how many attempts a job is allowed.

    A task may ask for its own number: `@shared_task(max_attempts=N)`.
    """
    if isinstance(error, PermanentError):
        return 1
    return getattr(app.tasks.get(job.task), "max_attempts", table.MAX_ATTEMPTS)


def _record(outcome: Callable[[], None]) -> None:
    """Record a job's outcome, on a new connection if its first one has been dropped."""
    try:
        outcome()
    except (OperationalError, InterfaceError):
        connection.close()
        outcome()


@contextmanager
def _keeping_lease(job: Job) -> Iterator[None]:
    assert job.lease is not None
    ended = threading.Event()
    threading.Thread(target=_renew_until, args=(ended, job), daemon=True).start()
    _leases.add(job.lease)
    try:
        yield
    finally:
        _leases.discard(job.lease)
        ended.set()


def _renew_until(ended: threading.Event, job: Job) -> None:
    while not ended.wait(table.LEASE.total_seconds() / RENEWALS_PER_LEASE):
        try:
            table.renew(job)
        except Error as error:
            logger.warning("Could not renew the lease on job %s: %s", job, error)
        finally:
            connection.close()
