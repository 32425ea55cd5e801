"""The backups that a site keeps in its data folder, and its record of every backup."""

import errno
import logging
import os
import shutil
from datetime import datetime, time, timedelta
from pathlib import Path
from secrets import token_hex

from django.db import DatabaseError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from escrutinio.backup import archive
from escrutinio.backup.writing import back_up, backups_folder
from escrutinio.models import Backup, BackupOrigin
from escrutinio.redaction import without_secrets

logger = logging.getLogger(__name__)

# The key of the job that an owner asks for.
REQUEST_KEY = "requested-backup"
# `Backup.error` for the one failure that the pages put into their own words.
DISK_FULL = "The disk is full."
# Before the night's other work, in the site's time zone.
SCHEDULED_AT = time(1)
# Left free for the site's own writing.
SPARE_BYTES = 16 * 2**20


def made() -> QuerySet[Backup]:
    """List the backups that went well, newest first."""
    return Backup.objects.filter(error="")


def kept() -> QuerySet[Backup]:
    """List those that the site wrote into its own folder, newest first."""
    return made().exclude(origin=BackupOrigin.COMMAND)


def path_of(backup: Backup) -> Path:
    return backups_folder() / backup.file


def is_missing(backup: Backup) -> bool:
    """Say whether its file has left the site's folder. The command's may be anywhere."""
    return backup.origin != BackupOrigin.COMMAND and not path_of(backup).is_file()


def failure() -> Backup | None:
    """Return the site's latest attempt, if it failed."""
    return Backup.objects.exclude(error="").first()


def make(origin: BackupOrigin) -> Backup:
    """Write a backup into the folder and read it back. A failure is recorded, not raised."""
    now = timezone.now()
    backup = Backup(origin=origin, made_at=now)
    path = backups_folder() / f"{origin}-{now:%Y%m%dT%H%M%SZ}-{token_hex(3)}.zip"
    try:
        backup.file, backup.size = path.name, _write_and_verify(path)
    except Exception as error:
        logger.exception("The backup %s failed", path)
        is_full = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
        backup.error = DISK_FULL if is_full else without_secrets(str(error) or repr(error))
    with transaction.atomic():
        Backup.objects.exclude(error="").delete()
        backup.save()
    return backup


def _write_and_verify(path: Path) -> int:
    path.parent.mkdir(mode=0o700, exist_ok=True)
    # Filling the disk, even for a moment, would stop members' writes too.
    expected = made().values_list("size", flat=True).first() or 0
    if shutil.disk_usage(path.parent).free < expected + SPARE_BYTES:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    back_up(path)
    try:
        archive.verified(path)[0].close()
    except archive.BackupError:
        path.unlink()
        raise
    return path.stat().st_size


def record_command(path: Path) -> None:
    """Remember the command's latest backup, unless the database cannot take the row."""
    try:
        with transaction.atomic():
            Backup.objects.filter(origin=BackupOrigin.COMMAND).delete()
            Backup.objects.create(
                origin=BackupOrigin.COMMAND, file=str(path.resolve()), size=path.stat().st_size
            )
    except (DatabaseError, UnicodeError) as error:
        # As before an upgrade, or on a read-only replica. The backup itself is good.
        logger.info("The backup was not recorded: %s", error)


def period_start(every: str, now: datetime) -> datetime:
    """Return the latest moment at which a `daily` or `weekly` backup fell due."""
    local = timezone.localtime(now, timezone.get_default_timezone())
    day = local.date() - timedelta(days=local.time() < SCHEDULED_AT)
    if every == "weekly":
        day -= timedelta(days=day.weekday())
    return datetime.combine(day, SCHEDULED_AT, local.tzinfo)


def is_due(every: str) -> bool:
    """Say whether the schedule's current period still lacks its backup."""
    if every == "never":
        return False
    start = period_start(every, timezone.now())
    return not made().filter(origin=BackupOrigin.SCHEDULE, made_at__gte=start).exists()


def prune(newest: Backup, number: int) -> None:
    """Delete all but `number` of the scheduled backups, and never the one just made.

    It goes by the records, so no other file in the folder is touched, whatever its name.
    """
    others = made().filter(origin=BackupOrigin.SCHEDULE).exclude(pk=newest.pk)
    present = [each for each in others if not is_missing(each)]
    spared = {each.pk for each in present[: number - 1]}
    for backup in others:
        if backup.pk not in spared:
            delete(backup)


def delete(backup: Backup) -> None:
    path_of(backup).unlink(missing_ok=True)
    backup.delete()


def other_files() -> list[Path]:
    """List the folder's backups of which the site has no record, as from before a restore."""
    own = set(kept().values_list("file", flat=True))
    return sorted(path for path in backups_folder().glob("*.zip") if path.name not in own)
