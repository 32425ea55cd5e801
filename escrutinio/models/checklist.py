from django.db import models
from django.utils import timezone


class ChecklistMark(models.Model):
    """What the owners' checklist must remember of a step, since nothing else shows it."""

    step = models.CharField(max_length=40, unique=True)
    is_set_aside = models.BooleanField(default=False)
    # What was confirmed or tested, so that the step can tell whether that still holds.
    confirmed = models.CharField(max_length=100, blank=True)
    marked_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.step
