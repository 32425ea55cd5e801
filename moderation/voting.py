"""Where the votes stand: the approval rule applied to the ledger."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext, ngettext

from escrutinio.site_settings import site_settings
from moderation import approval, permissions
from moderation.approval import Tally
from moderation.models import Concealment, Contribution, Member, Role, State, Vote
from moderation.models.juries import Seat
from moderation.switched_off import is_switched_on


def quorum() -> int:
    """How many agreeing votes decide."""
    return _quorum(_discredited())


def _quorum(discredited: set[int]) -> int:
    if permissions.juries_decide():
        return approval.JURY_MAJORITY
    theirs = Contribution.objects.filter(author_role=Role.COLLABORATOR).values("state")
    rejected = theirs.filter(state=State.REJECTED).count()
    # Approvals are most of the ledger, and any beyond the number of rejections change nothing.
    approved = theirs.filter(state=State.APPROVED)[:rejected].count()
    needed = approval.quorum(rejected, approved, site_settings.max_quorum)
    return approval.adjust_quorum(discredited, needed, site_settings.max_quorum)


def _discredited() -> set[int]:
    """The ids of the collaborators who may only second an approval."""
    if permissions.juries_decide():
        return set()
    since = timezone.now() - timedelta(days=approval.RECORD_DAYS)
    recent = Vote.objects.filter(approves=True, cast_at__gt=since)
    # Hiding is rare and follows the vote, so recent hidings narrow the search to a few voters.
    hidings = Concealment.objects.filter(created_at__gt=since).values("contribution")
    approvers = Counter(recent.filter(contribution__in=hidings).values_list("voter", flat=True))
    suspects = [voter for voter, count in approvers.items() if count >= approval.MIN_HIDDEN]
    if not suspects:
        return set()
    records = (
        recent.current()
        .filter(permissions.in_good_standing("voter__"), voter__role=Role.COLLABORATOR)
        .filter(voter__in=suspects)
        .values_list("voter")
        .annotate(given=Count("pk"), hidden=Count("pk", filter=Q(contribution__state=State.HIDDEN)))
    )
    return {voter for voter, given, hidden in records if approval.is_discredited(given, hidden)}


def tallies(contributions: Sequence[Contribution]) -> dict[int, Tally]:
    """Each contribution's tally, by id. A vote counts only while its voter may still vote."""
    if not contributions:
        return {}
    discredited = _discredited()
    needed = _quorum(discredited)
    counted = Vote.objects.current().filter(
        permissions.in_good_standing("voter__"), contribution__in=contributions
    )
    if permissions.juries_decide():
        # For `status` and `permissions.can_decide`, which are asked of each in turn.
        prefetch_related_objects(list(contributions), "seats")
        seat = Seat.objects.held_by(OuterRef("voter")).filter(contribution=OuterRef("contribution"))
        counted = counted.filter(Exists(seat))
    else:
        counted = counted.exclude(
            Q(voter__role=Role.USER) | Q(voter__in=discredited, approves=True)
        )
    votes = Counter(counted.values_list("contribution", "approves"))
    return {c.pk: Tally(needed, votes[c.pk, True], votes[c.pk, False]) for c in contributions}


def tally(contribution: Contribution) -> Tally:
    return tallies([contribution])[contribution.pk]


def status(contribution: Contribution, votes: Tally | None = None) -> str:
    """What a pending contribution still needs, in words."""
    lacks_a_jury = (
        permissions.juries_decide()
        and len(permissions.jurors(contribution)) < approval.JURY_MAJORITY
    )
    if contribution.needs_moderator or lacks_a_jury:
        return gettext("Waiting for a moderator.")
    return waiting_for(votes or tally(contribution))


def waiting_for(tally: Tally) -> str:
    if permissions.juries_decide():
        # Jurors vote blind, so the words are the same however the votes stand.
        return gettext("Waiting for a jury or a moderator.")
    count = tally.approvals_needed
    if tally.approvals:
        text = ngettext(
            "Waiting for one moderator or %(count)d more collaborator.",
            "Waiting for one moderator or %(count)d more collaborators.",
            count,
        )
    else:
        text = ngettext(
            "Waiting for one moderator or %(count)d collaborator.",
            "Waiting for one moderator or %(count)d collaborators.",
            count,
        )
    return text % {"count": count}


def awaiting(reviewer: Member) -> QuerySet[Contribution]:
    """What this reviewer can act on now, oldest first."""
    pending = Contribution.objects.filter(is_switched_on(), state=State.PENDING)
    pending = pending.exclude(author=reviewer).exclude(party=reviewer)
    if not permissions.can_moderate(reviewer):
        voted = Vote.objects.current().filter(voter=reviewer).values("contribution")
        pending = pending.filter(permissions.put_to(reviewer)).exclude(pk__in=voted)
    return pending.order_by("submitted_at", "pk")
