"""The jobs that make backups, and tell the owners when one fails."""

from celery import shared_task
from django.urls import reverse
from django.utils.translation import gettext_lazy

from escrutinio.backup import keeping
from escrutinio.models import Backup, BackupOrigin
from escrutinio.site_settings import site_settings
from moderation.accounts.administrators import owners
from moderation.notifications.events import Event

BACKUP_FAILED = Event(
    "backup_failed", gettext_lazy("A backup of the site failed. The earlier ones are untouched.")
)


@shared_task
def back_up_now() -> None:
    _make(BackupOrigin.REQUEST)


@shared_task
def back_up_if_due() -> None:
    if keeping.is_due(site_settings.backup_every):
        backup = _make(BackupOrigin.SCHEDULE)
        if not backup.error:
            keeping.prune(backup, site_settings.backups_kept)


def _make(origin: BackupOrigin) -> Backup:
    earlier_failure = keeping.failure()
    backup = keeping.make(origin)
    # The schedule tries every hour. Once a day is often enough to say so.
    is_told = earlier_failure and earlier_failure.made_at.date() == backup.made_at.date()
    if backup.error and not is_told:
        BACKUP_FAILED.count_up(owners(), url=reverse("backups"))
    return backup
