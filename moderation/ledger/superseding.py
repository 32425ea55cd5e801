"""What a merge asks of the ledger: one contribution giving way to another, and coming back."""

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from moderation import permissions
from moderation.errors import Conflict, NotAllowed
from moderation.ledger import states
from moderation.models import Action, Contribution, LogEntry, Member, Role, State


@transaction.atomic
def supersede(actor: Member | None, duplicate: Contribution, *, by: Contribution) -> None:
    """Withdraw an approved duplicate, leaving who approved it and when as they are."""
    states.log(actor, Action.MERGED, [duplicate], kept=by.pk)
    states.move([states.lock(duplicate)], State.WITHDRAWN, actor)


@transaction.atomic
def reinstate(actor: Member | None, duplicate: Contribution, *, beside: Contribution) -> None:
    """Reverse `supersede`. A duplicate whose import was withdrawn meanwhile stays withdrawn."""
    duplicate = states.lock(duplicate)
    # A ban hides only what could show, so this would come back past it.
    if duplicate.author and duplicate.author.banned_at:
        raise Conflict(_("The duplicate’s contributor is banned. Lift the ban first."))
    states.log(actor, Action.UNMERGED, [duplicate], kept=beside.pk)
    if reinstatable(Contribution.objects.filter(pk=duplicate.pk)).exists():
        states.move([duplicate], State.APPROVED, actor)
    else:
        states.log(actor, Action.WITHDRAWN, [duplicate])
        states.decide([duplicate], State.WITHDRAWN, actor)


def reinstatable(duplicates: QuerySet[Contribution]) -> QuerySet[Contribution]:
    """Those that only their merge keeps from being public: their import, if any, still stands."""
    # An author who is no moderator withdraws only what is pending.
    in_full = Q(actor=None) | Q(actor__role=Role.MODERATOR) | ~Q(actor=F("batch__author"))
    withdrawals = LogEntry.objects.filter(
        in_full,
        action=Action.WITHDRAWN,
        batch=OuterRef("batch"),
        created_at__gte=OuterRef("decided_at"),
    )
    return duplicates.exclude(Exists(withdrawals))


def retarget(follow_ups: QuerySet[Contribution], target: Contribution) -> None:
    """Note that a merge, or its undoing, has moved these."""
    follow_ups.exclude(target=target).update(target=target)


@transaction.atomic
def revoke(moderator: Member, act: Contribution) -> None:
    """Take back an approved act, even the moderator's own, without returning it to the queue."""
    act = states.lock(act)
    if not permissions.can_moderate(states.current(moderator)):
        raise NotAllowed(_("Only a moderator can decide on this."))
    if act.state != State.APPROVED:
        raise Conflict(_("There is nothing here that you can undo."))
    states.log(moderator, Action.UNDONE, [act], was=act.state)
    states.decide([act], State.WITHDRAWN, moderator)
