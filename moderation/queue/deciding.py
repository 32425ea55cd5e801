"""Deciding on many contributions at once, and taking that back."""

from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from escrutinio.batching import batched
from moderation import ledger
from moderation.errors import Conflict, Refusal
from moderation.ledger import Outcome
from moderation.models import Contribution, Member
from moderation.queue.rounds import Rounds

# Each chunk is one transaction, short enough that other writers hardly wait.
CHUNK = 250


def decide(voter: Member, shown: Rounds, *, approves: bool, reason: str = "") -> Outcome:
    """Vote on what the voter was shown. Whatever has changed since is refused."""
    if not shown:
        raise Refusal(_("Select at least one contribution."))
    total = Outcome()
    for chunk in _chunks(shown):
        outcome = ledger.vote_on_many(voter, chunk, approves=approves, reason=reason, rounds=shown)
        total.decided.extend(outcome.decided)
        total.waiting.extend(outcome.waiting)
        total.refused.extend(outcome.refused)
    return total


@transaction.atomic
def undo(actor: Member, contribution: Contribution, *, round: int | None = None) -> Contribution:
    """With the `round` that was decided, a stale button cannot undo someone's later decision."""
    if round not in (None, ledger.lock_with_accused([contribution])[0].round):
        raise Conflict(_("There is nothing here that you can undo."))
    return ledger.undo(actor, contribution)


def undo_many(actor: Member, decided: Rounds) -> int:
    """Undo those that still stand as they were decided, and return how many did."""
    count = 0
    for chunk in _chunks(decided):
        for contribution in chunk:
            try:
                undo(actor, contribution, round=decided[contribution.pk])
            except Conflict:
                continue
            count += 1
    return count


def _chunks(rounds: Rounds) -> Iterator[list[Contribution]]:
    for ids in batched(sorted(rounds), CHUNK):
        yield list(Contribution.objects.filter(pk__in=ids).only("pk"))
