"""What follows, in this app, from a change of settings."""

from collections.abc import Collection
from typing import Any

from django.dispatch import receiver

from escrutinio.jobs import enqueue
from moderation.signals import settings_changed
from moderation.site import tasks


@receiver(settings_changed)
def follow_approval_policy(names: Collection[str], **kwargs: Any) -> None:
    if "approval_policy" in names:
        enqueue(tasks.seat_juries, key="seat-juries")
