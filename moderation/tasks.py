from celery import shared_task

from moderation import permissions
from moderation.api import idempotency
from moderation.invitations import services as invitations
from moderation.juries import seating
from moderation.notifications import digests


@shared_task
def send_digests() -> None:
    digests.send_due()


@shared_task
def replace_silent_jurors() -> None:
    if permissions.juries_decide():
        seating.replace_silent()


@shared_task
def prune_answers() -> None:
    idempotency.prune()


@shared_task
def prune_invitations() -> None:
    invitations.prune()
