"""The work that a change of settings calls for."""

from celery import shared_task

from moderation import permissions
from moderation.juries import seating


@shared_task
def seat_juries() -> None:
    """Draw juries for what is waiting, which would otherwise wait for the hourly job."""
    if permissions.juries_decide():
        seating.replace_silent()
