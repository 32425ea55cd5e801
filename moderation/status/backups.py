"""What an owner sees of the site's backups, and does with them."""

from dataclasses import dataclass
from datetime import datetime

from django.db import transaction
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from escrutinio.backup import keeping
from escrutinio.costly import downloads
from escrutinio.jobs import enqueue, table
from escrutinio.models import Backup
from escrutinio.site_settings import site_settings
from moderation.errors import Conflict, Refusal
from moderation.models import Action, LogEntry, Member
from moderation.status import tasks


@dataclass(frozen=True)
class BackupStatus:
    # The latest that went well, whether the site or the command made it.
    last: Backup | None
    # Whether the site made that one, and no longer finds its file.
    is_missing: bool
    is_under_way: bool
    # When and why the site's latest attempt failed, if it did.
    failed_at: datetime | None
    failure: str
    every: str


def status() -> BackupStatus:
    last, failed = keeping.made().first(), keeping.failure()
    return BackupStatus(
        last=last,
        is_missing=last is not None and keeping.is_missing(last),
        is_under_way=table.unfinished(tasks.back_up_now).exists(),
        failed_at=failed.made_at if failed else None,
        failure=_explain(failed.error) if failed else "",
        every=site_settings.backup_every,
    )


def request() -> None:
    """Have a backup made in the background. Asking again before it starts adds nothing."""
    enqueue(tasks.back_up_now, key=keeping.REQUEST_KEY)


def download(owner: Member, backup: Backup) -> StreamingHttpResponse:
    """Answer with a backup's file, and say so in the log."""
    headers = {
        "Content-Type": "application/zip",
        "Content-Disposition": str(content_disposition_header(True, backup.file)),
    }
    try:
        response = downloads.send_file(keeping.path_of(backup), headers)
    except OSError as error:
        raise Conflict(_("This backup’s file can no longer be read. Make a new one.")) from error
    try:
        _log(owner, "downloaded")
    except BaseException:
        response.close()
        raise
    return response


@transaction.atomic
def delete(owner: Member, backup: Backup) -> None:
    try:
        keeping.delete(backup)
    except OSError as error:
        message = _("The file could not be deleted: %(reason)s")
        raise Refusal(message % {"reason": error.strerror}) from error
    _log(owner, "deleted")


def _log(owner: Member, deed: str) -> None:
    LogEntry.objects.create(actor=owner, action=Action.SITE_CHANGED, details={"backup": deed})


def _explain(error: str) -> str:
    if error == keeping.DISK_FULL:
        return _("The disk has no room for it. Delete old backups, or ask for more space.")
    return error
