from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class BackupOrigin(models.TextChoices):
    SCHEDULE = "scheduled", _("On the schedule")
    REQUEST = "requested", _("At an owner’s request")
    COMMAND = "command", _("By the backup command")


class Backup(models.Model):
    """A backup that this site made, or failed to make.

    No backup holds these rows: they tell of files that a restored site may not have.
    """

    origin = models.CharField(max_length=9, choices=BackupOrigin)
    made_at = models.DateTimeField(default=timezone.now)
    # A name in the site's folder of backups; for the command, a whole path.
    file = models.TextField(blank=True)
    size = models.PositiveBigIntegerField(default=0)
    # Why there is no file.
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["-made_at", "-pk"]

    def __str__(self) -> str:
        return self.file or self.error
