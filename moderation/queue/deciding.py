"""Deciding on one contribution or on many, and taking that back. Pages and the API share it."""

from collections.abc import Iterator

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from escrutinio import turnstile
from escrutinio.batching import batched
from moderation import kinds, ledger
from moderation.errors import Conflict, Refusal
from moderation.ledger import VoteResult
from moderation.models import Contribution, Member
from moderation.queue import reasons
from moderation.queue.rounds import Rounds
from moderation.switched_off import is_switched_on
from moderation.verdicts import Verdicts

# Each chunk is one transaction, short enough that other writers hardly wait.
CHUNK = 250


def contributions_known_to(decider: Member) -> QuerySet[Contribution]:
    """Return what a decider may name in a vote or an undo. Anything else does not exist for them.

    It is more than they may see, so that a late vote learns that it is late. A report on the
    decider is left out: even a refusal would tell them of it.
    """
    return Contribution.objects.filter(is_switched_on()).exclude(party=decider)


def vote(
    voter: Member,
    contribution: Contribution,
    *,
    approves: bool,
    reason: str = "",
    canned: str = "",
    round: int | None = None,
) -> Contribution:
    """Vote on one contribution. `canned` is the key of the stock reason that opens `reason`."""
    if canned:
        meant_for, reason = reasons.fit_to_kind(canned, reason, [_verdicts(contribution)])
        if meant_for is not _verdicts(contribution):
            raise _unfitting_reason()
    return ledger.vote(voter, contribution, approves=approves, reason=reason, round=round)


def decide(
    voter: Member, shown: Rounds, *, approves: bool, reason: str = "", canned: str = ""
) -> VoteResult:
    """Vote on what the voter was shown.

    Whatever has changed since is refused, and so is any kind that the `canned` reason is not for.
    """
    if not shown:
        raise Refusal(_("Select at least one contribution."))
    total, chunks = VoteResult(), list(_chunks(voter, shown))
    among = {_verdicts(each) for chunk in chunks for each in chunk}
    if canned:
        meant_for, reason = reasons.fit_to_kind(canned, reason, among)
        among = {meant_for}
    with ledger.one_action():
        for chunk in chunks:
            fitting = [each for each in chunk if _verdicts(each) in among]
            total.extend(
                ledger.vote_on_many(voter, fitting, approves=approves, reason=reason, rounds=shown)
            )
            unfitting = [each for each in chunk if _verdicts(each) not in among]
            total.refused.extend((each, _unfitting_reason()) for each in unfitting)
    return total


@transaction.atomic
def undo(actor: Member, contribution: Contribution, *, round: int | None = None) -> Contribution:
    """Undo a decision, or the actor's vote.

    With the `round` that was decided, a stale button cannot undo someone's later decision.
    """
    if round not in (None, ledger.lock_with_accused([contribution])[0].round):
        raise Conflict(_("There is nothing here that you can undo."))
    return ledger.undo(actor, contribution)


def undo_many(actor: Member, decided: Rounds) -> int:
    """Undo those that still stand as they were decided, and return how many did.

    The newest goes first, since a later decision may have hidden or changed an earlier one's work.
    """
    count = 0
    with ledger.one_action():
        for chunk in reversed(list(_chunks(actor, decided))):
            count += ledger.undo_on_many(actor, chunk, rounds=decided)
            turnstile.give_way()
    return count


def _chunks(decider: Member, rounds: Rounds) -> Iterator[list[Contribution]]:
    for ids in batched(sorted(rounds), CHUNK):
        yield list(contributions_known_to(decider).filter(pk__in=ids).only("kind").order_by("pk"))


def _verdicts(contribution: Contribution) -> Verdicts:
    return kinds.named(contribution.kind).verdicts


def _unfitting_reason() -> Refusal:
    return Refusal(_("That stock reason is meant for another kind of contribution."))
