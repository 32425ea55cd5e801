"""Taking votes and decisions back."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from escrutinio import bulk
from moderation import kinds, permissions
from moderation.errors import Conflict
from moderation.ledger import hiding, moot, states
from moderation.ledger.duplicates import merged_away
from moderation.models import Action, Ban, Contribution, Member, State, Vote


@transaction.atomic
def undo_on_many(
    actor: Member, contributions: Iterable[Contribution], *, rounds: Mapping[int, int]
) -> int:
    """Undo those that are still in the given round, as if one by one from the newest.

    Return how many were undone. Those that cannot affect each other take a few queries in all.
    """
    locked, actor = states.lock_with_accused(contributions), states.reload_member(actor)
    count = 0
    with states.one_action():
        for place, step in enumerate(_steps(locked[::-1])):
            # An earlier step may have changed them.
            current = states.lock_all(step) if place else step
            hiding.catch_up_with_lifts(actor, current)
            count += _undo_step(actor, current, rounds)
    return count


def take_back(
    actor: Member, locked: Sequence[Contribution], reason: str = ""
) -> dict[int, Conflict]:
    """Return locked contributions to the queue. Say, by id, why any of them cannot be."""
    votes = defaultdict(list)
    for vote in Vote.objects.current().filter(contribution__in=bulk.ids_of(locked)):
        votes[vote.contribution_id].append(vote)
    refused = dict(_refusals(actor, locked, votes))
    if not (allowed := [each for each in locked if each.pk not in refused]):
        return refused
    reason = states.checked_reason(reason)
    _start_round(actor, allowed, votes)
    for state in dict.fromkeys(each.state for each in allowed):
        alike = [each for each in allowed if each.state == state]
        states.log(actor, Action.UNDONE, alike, reason, was=state)
    states.decide(allowed, State.PENDING, actor)
    return refused


def after_reopening(actor: Member | None, contributions: Sequence[Contribution]) -> None:
    """Keep out of the queue what a ban would have hidden, or what has become moot meanwhile."""
    rows = Contribution.objects.filter(pk__in=bulk.ids_of(contributions))
    for ban in Ban.objects.in_force().filter(member__in={each.author_id for each in contributions}):
        hiding.hide(actor, rows.filter(author=ban.member_id), cause=ban.cause, reason=ban.reason)
    if any(kinds.named(each.kind).moot_reasons for each in contributions):
        moot.close_moot(rows)


def _steps(locked: Sequence[Contribution]) -> Iterator[list[Contribution]]:
    """Split contributions into runs to undo together.

    Undoing an approved act can change any of the others.
    """
    runs = groupby(locked, lambda each: (kinds.named(each.kind).is_an_act, each.state))
    for (is_act, state), run in runs:
        listed = list(run)
        yield from [[each] for each in listed] if is_act and state == State.APPROVED else [listed]


def _undo_step(actor: Member, locked: Sequence[Contribution], rounds: Mapping[int, int]) -> int:
    current = [each for each in locked if each.round == rounds[each.pk]]
    try:
        with transaction.atomic():
            refused = take_back(actor, current)
            after_reopening(actor, [each for each in current if each.pk not in refused])
    except Conflict:
        # A kind refused to take back one of them, which must not stop the others.
        if len(current) == 1:
            return 0
        return sum(_undo_step(actor, [states.lock(each)], rounds) for each in current[::-1])
    return len(current) - len(refused)


def _refusals(
    actor: Member, locked: Sequence[Contribution], votes: Mapping[int, list[Vote]]
) -> Iterator[tuple[int, Conflict]]:
    rejected = {each.author_id for each in locked if each.state == State.REJECTED}
    banned = Member.objects.filter(pk__in=rejected, banned_at__isnull=False).in_bulk()
    decided = [each for each in locked if not each.is_pending]
    kept = set(merged_away().filter(kept__in=bulk.ids_of(decided)).values_list("kept", flat=True))
    for each in locked:
        if not permissions.can_undo(actor, each, votes.get(each.pk, ())):
            yield each.pk, Conflict(_("There is nothing here that you can undo."))
        elif each.state == State.REJECTED and each.author_id in banned:
            yield each.pk, Conflict(_("Its author is banned. Lift the ban first."))
        # The duplicate would vanish with it.
        elif each.pk in kept:
            message = _("Another record was merged into this one. Undo the merge first.")
            yield each.pk, Conflict(message)


def _start_round(
    actor: Member, locked: Sequence[Contribution], votes: Mapping[int, list[Vote]]
) -> None:
    """Start a new round. The undone vote stays on record in the old one; the others carry over."""
    Contribution.objects.filter(pk__in=bulk.ids_of(locked)).update(round=F("round") + 1)
    carried = []
    for each in locked:
        each.round += 1
        undone = actor.pk if each.is_pending else each.decided_by_id
        for vote in votes.get(each.pk, ()):
            if vote.voter_id != undone:
                vote.round = each.round
                carried.append(vote)
    bulk.create(carried)
