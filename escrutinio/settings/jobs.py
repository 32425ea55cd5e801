"""Celery, and the periodic jobs."""

from typing import Any

from celery.schedules import crontab

from escrutinio.settings.base import TIME_ZONE
from escrutinio.settings.storage import REDIS_PREFIX, REDIS_URL

CELERY_BROKER_URL = REDIS_URL
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "global_keyprefix": f"{REDIS_PREFIX}:",
    # Without these, a Redis that hangs would hold its clients for ever.
    "socket_connect_timeout": 5,
    "socket_timeout": 5,
    "socket_keepalive": True,
}
# A worker waits for Redis however long it is away, and finishes its jobs meanwhile.
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
# Until there is a mail server, mail is printed, and is not for the log.
CELERY_WORKER_REDIRECT_STDOUTS = False
CELERY_TIMEZONE = TIME_ZONE
# A worker busy with an import must not sit on short jobs that another could take.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TASK_ACKS_LATE = True
CELERY_BEAT_SCHEDULER = "escrutinio.jobs.beat:TableScheduler"
# An entry's name is its job's key.
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "recompute": {"task": "reputation.tasks.recompute", "schedule": crontab(hour=3, minute=0)},
    "discard-stale-uploads": {
        "task": "bibliography.tasks.discard_stale_uploads",
        "schedule": crontab(hour=4, minute=0),
    },
    "discard-stale-bulk-edits": {
        "task": "bibliography.bulk_edits.tasks.discard_stale_drafts",
        "schedule": crontab(hour=4, minute=5),
    },
    "harvest": {
        "task": "bibliography.oai.tasks.harvest_active_sources",
        "schedule": crontab(hour=2, minute=0),
    },
    "send-digests": {
        "task": "moderation.tasks.send_digests",
        "schedule": crontab(hour=7, minute=0),
    },
    "replace-silent-jurors": {
        "task": "moderation.tasks.replace_silent_jurors",
        "schedule": crontab(minute=15),
    },
    # It looks whether one is due, so a backup that failed or was missed is made within the hour.
    "scheduled-backup": {
        "task": "moderation.status.tasks.back_up_if_due",
        "schedule": crontab(minute=0),
    },
    "prune-answers": {
        "task": "moderation.tasks.prune_answers",
        "schedule": crontab(hour=4, minute=15),
    },
    "prune-invitations": {
        "task": "moderation.tasks.prune_invitations",
        "schedule": crontab(hour=4, minute=17),
    },
    "clear-exports": {
        "task": "escrutinio.tasks.clear_exports",
        "schedule": crontab(hour=4, minute=20),
    },
    "prune-jobs": {"task": "escrutinio.tasks.prune_jobs", "schedule": crontab(hour=4, minute=30)},
    "clear-sessions": {
        "task": "escrutinio.tasks.clear_sessions",
        "schedule": crontab(hour=4, minute=45),
    },
}
