"""Background work, kept in a table so that it commits or rolls back with whatever asked for it.

A job runs at least once, so its task must be idempotent.
"""

from escrutinio.jobs.execution import PermanentError, run_due
from escrutinio.jobs.table import enqueue

__all__ = ["PermanentError", "enqueue", "run_due"]
