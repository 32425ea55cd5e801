"""Whether background jobs are being run, and those that were given up."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from escrutinio import broker
from escrutinio.health import MAX_JOB_LAG
from escrutinio.jobs import failures, table
from escrutinio.models import FailedJob, Job, JobState
from escrutinio.redaction import without_secrets
from moderation.errors import Conflict

# A free runner takes a job well within this time.
PROMPT = timedelta(minutes=1)
# What a job was doing, by the start of its task's name. The first that fits is used.
_PURPOSES = {
    "escrutinio.mail.": gettext_lazy("Sending a mail"),
    "moderation.tasks.send_digests": gettext_lazy("Sending digests"),
    "moderation.status.": gettext_lazy("Making a backup"),
    "moderation.": gettext_lazy("Following up moderators’ decisions"),
    "bibliography.oai.": gettext_lazy("Harvesting records"),
    "bibliography.tasks.preview_upload": gettext_lazy("Reading an uploaded file"),
    "bibliography.tasks.import_upload": gettext_lazy("Importing a file"),
    "bibliography.": gettext_lazy("Updating the bibliography"),
    "reputation.": gettext_lazy("Working out scores and roles"),
    "": gettext_lazy("Routine upkeep"),
}


class Pace(StrEnum):
    KEEPING_UP = "keeping_up"
    BEHIND = "behind"
    STOPPED = "stopped"


@dataclass(frozen=True)
class JobsStatus:
    pace: Pace
    running: int
    # Those that could start now, and since when the oldest could.
    waiting: int
    waiting_since: datetime | None
    # Those that raised an error, and will be tried again.
    retrying: int
    failed: int
    is_redis_down: bool


@dataclass(frozen=True)
class Failure:
    id: int
    task: str
    purpose: str
    given_up_at: datetime | None
    reason: str

    @classmethod
    def of(cls, job: Job) -> "Failure":
        purpose = next(words for start, words in _PURPOSES.items() if job.task.startswith(start))
        return cls(job.pk, job.task, str(purpose), job.finished_at, without_secrets(job.reason))


def status() -> JobsStatus:
    now, lag = timezone.now(), table.lag()
    # The row of a runner that was killed says "running" until another runner finds it.
    running = Job.objects.filter(state=JobState.RUNNING, lease_ends_at__gt=now).count()
    later = Job.objects.filter(state=JobState.WAITING, due_at__gt=now)
    # Whatever hands jobs out also plans the periodic ones ahead.
    is_planned = later.exclude(slot="").exists()
    if not running and (lag > PROMPT or not is_planned):
        pace = Pace.STOPPED
    else:
        pace = Pace.BEHIND if lag > MAX_JOB_LAG else Pace.KEEPING_UP
    return JobsStatus(
        pace=pace,
        running=running,
        waiting=table.due().count(),
        waiting_since=now - lag if lag else None,
        retrying=later.exclude(error="").count(),
        failed=failures.outstanding().count(),
        is_redis_down=bool(settings.REDIS_URL) and not broker.answers(),
    )


def failed() -> QuerySet[FailedJob]:
    return failures.outstanding().defer("kwargs")


def retry(job_id: int) -> None:
    _require_found(failures.retry(_id_if_failed(job_id)))


def retry_all() -> int:
    return failures.retry(failures.outstanding().values_list("pk", flat=True))


def dismiss(job_id: int) -> None:
    _require_found(failures.dismiss(_id_if_failed(job_id)))


def _id_if_failed(job_id: int) -> list[int]:
    # Unlike `pk__in`, an exact lookup takes a number that is too large for the column.
    return list(failures.outstanding().filter(pk=job_id).values_list("pk", flat=True))


def _require_found(count: int) -> None:
    if not count:
        raise Conflict(_("This job has already been tried again or dismissed."))
