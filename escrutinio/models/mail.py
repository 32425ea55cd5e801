from django.db import models

from escrutinio.models.jobs import Job


class OutgoingMail(models.Model):
    """A message until it is sent. Its links are secret, so it is kept apart from its job's row."""

    job = models.ForeignKey(Job, models.CASCADE, null=True, related_name="+")
    sender = models.TextField()
    recipients = models.JSONField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Mail #{self.pk}"
