"""Celery, and the periodic jobs."""

from typing import Any

from celery.schedules import crontab

from escrutinio.settings.base import TIME_ZONE
from escrutinio.settings.storage import REDIS_PREFIX, REDIS_URL

CELERY_BROKER_URL = REDIS_URL
CELERY_BROKER_TRANSPORT_OPTIONS = {"global_keyprefix": f"{REDIS_PREFIX}:"}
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
    "prune-answers": {
        "task": "moderation.tasks.prune_answers",
        "schedule": crontab(hour=4, minute=15),
    },
    "prune-jobs": {"task": "escrutinio.tasks.prune_jobs", "schedule": crontab(hour=4, minute=30)},
    "clear-sessions": {
        "task": "escrutinio.tasks.clear_sessions",
        "schedule": crontab(hour=4, minute=45),
    },
}
