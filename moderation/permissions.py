"""Who may do what. Pages, the API and commands all ask here."""

from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import TypeAlias, TypeGuard

from django.db.models import Q
from django.utils import timezone

from escrutinio.site_settings import site_settings
from moderation import kinds
from moderation.models import Contribution, Member, Role, State, Vote
from moderation.models.juries import Seat
from moderation.models.ledger import is_public
from moderation.models.members import Visitor as Visitor
from moderation.switched_off import is_switched_on

Permission: TypeAlias = Callable[[Visitor], bool]

# Long enough to mend a slip of the finger. After that, only a moderator reopens a decision.
UNDO_WINDOW = timedelta(minutes=30)


def juries_decide() -> bool:
    return site_settings.approval_policy == "jury"


def is_member(visitor: Visitor) -> TypeGuard[Member]:
    """Whether they have an account of their own to look after, banned or not."""
    return isinstance(visitor, Member) and visitor.is_active


def can_contribute(visitor: Visitor) -> TypeGuard[Member]:
    return is_member(visitor) and visitor.banned_at is None


def in_good_standing(prefix: str = "") -> Q:
    """Build the condition that a member may contribute: `can_contribute`, for a query.

    `prefix` leads to the member.
    """
    return Q(**{f"{prefix}is_active": True, f"{prefix}banned_at": None})


def can_review(visitor: Visitor) -> TypeGuard[Member]:
    """Whether they are a collaborator or a moderator."""
    return can_contribute(visitor) and visitor.role != Role.USER


def can_review_anything(visitor: Visitor) -> TypeGuard[Member]:
    """Whether they may open the queue. Where juries decide, anyone may be summoned to it."""
    return can_contribute(visitor) if juries_decide() else can_review(visitor)


def can_moderate(visitor: Visitor) -> TypeGuard[Member]:
    """Whether they may decide alone, and edit."""
    return can_contribute(visitor) and visitor.role == Role.MODERATOR


def can_manage_site(visitor: Visitor) -> TypeGuard[Member]:
    """Whether they own the site. A moderator, whom reputation can make, need not."""
    return can_contribute(visitor) and visitor.is_staff and visitor.is_superuser


def can_decide(visitor: Visitor, contribution: Contribution) -> bool:
    """Say whether the visitor may vote on this contribution.

    On a list, call `voting.tallies` first: it fetches all the juries at once.
    """
    if not (contribution.is_pending and _is_impartial(visitor, contribution)):
        return False
    if can_moderate(visitor) or contribution.needs_moderator:
        return can_moderate(visitor)
    if juries_decide():
        return can_contribute(visitor) and visitor.pk in jurors(contribution)
    return can_review(visitor)


def jurors(contribution: Contribution) -> set[int]:
    """The ids of those who sit on its jury."""
    return {seat.juror_id for seat in contribution.seats.all() if not seat.is_vacated}


def put_to(reviewer: Member, prefix: str = "") -> Q:
    """The pending contributions on which a reviewer who is no moderator has a say."""
    put = Q(**{f"{prefix}state": State.PENDING, f"{prefix}needs_moderator": False})
    if juries_decide():
        put &= Q(**{f"{prefix}pk__in": Seat.objects.held_by(reviewer).values("contribution")})
    return put


def can_undo(visitor: Visitor, contribution: Contribution, votes: Iterable[Vote]) -> bool:
    """Whether they may take back the decision, or else their own vote among the current `votes`."""
    if not can_contribute(visitor):
        return False
    own = next((vote for vote in votes if vote.voter_id == visitor.pk), None)
    if contribution.is_pending:
        return own is not None
    if contribution.state not in (State.APPROVED, State.REJECTED):
        return False
    if can_moderate(visitor):
        return _is_impartial(visitor, contribution)
    is_recent = own is not None and timezone.now() - own.cast_at < UNDO_WINDOW
    return is_recent and contribution.decided_by_id == visitor.pk


def can_withdraw(visitor: Visitor, contribution: Contribution) -> bool:
    if not is_member(visitor) or contribution.author_id != visitor.pk:
        return False
    return contribution.is_pending or (
        contribution.state == State.APPROVED and kinds.named(contribution.kind).author_can_withdraw
    )


def can_resend(visitor: Visitor, contribution: Contribution) -> bool:
    """Whether it is theirs to change and send again: it waits, or was rejected or withdrawn."""
    return (
        can_contribute(visitor)
        and contribution.author_id == visitor.pk
        and contribution.state in (State.PENDING, State.REJECTED, State.WITHDRAWN)
        # What was withdrawn while hidden keeps its causes. On a list, they are prefetched.
        and all(each.lifted_at for each in contribution.concealments.all())
    )


def is_readable(prefix: str = "") -> Q:
    """Build the condition that a contribution is public, and no act of a banned member's.

    Such an act's effect stands, but their words are hidden. Nobody reads what is switched off.
    """
    acts = [kind.name for kind in kinds.registered() if kind.is_an_act]
    is_shown = ~Q(**{f"{prefix}kind__in": acts}) | Q(**{f"{prefix}author__banned_at": None})
    return is_public(prefix) & is_shown & is_switched_on(prefix)


def visible_to(visitor: Visitor, prefix: str = "") -> Q:
    """The contributions a visitor may see. `prefix` leads to them, as in "contribution__"."""
    if not isinstance(visitor, Member):
        return is_readable(prefix)
    not_accused = ~Q(**{f"{prefix}party": visitor})
    if can_moderate(visitor):
        return not_accused & is_switched_on(prefix)
    visible = is_readable(prefix) | Q(**{f"{prefix}author": visitor})
    if can_review_anything(visitor):
        visible |= put_to(visitor, prefix) & not_accused
    return visible & is_switched_on(prefix)


def _is_impartial(visitor: Visitor, contribution: Contribution) -> bool:
    return visitor.pk not in (contribution.author_id, contribution.party_id)
