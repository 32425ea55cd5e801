"""What follows, in this app, from a change of settings."""

from collections.abc import Collection
from typing import Any

from django.dispatch import receiver

from escrutinio.jobs import enqueue
from moderation import permissions, tasks
from moderation.signals import settings_changed


@receiver(settings_changed)
def seat_juries(names: Collection[str], **kwargs: Any) -> None:
    """Draw juries for what is waiting, which would otherwise wait for the hourly job."""
    if "approval_policy" in names and permissions.juries_decide():
        enqueue(tasks.replace_silent_jurors, key="seat-juries")
