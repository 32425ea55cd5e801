"""Withdrawing many approved contributions, and bringing them back, as part of a larger act.

The caller checks the right and logs that act. `part_of` names it, and keeps the entries made here
out of the public log. Who approved each contribution, and when, stays as it is.
"""

from collections.abc import Sequence

from django.db import transaction

from escrutinio import bulk
from moderation.ledger import states
from moderation.ledger.batches import STANDING
from moderation.locks import lock_ids
from moderation.models import Action, Concealment, LogEntry, Member, State


@transaction.atomic
def set_aside(actor: Member | None, ids: Sequence[int], *, part_of: str) -> None:
    """Withdraw those of these contributions that still stand: approved, waiting or hidden."""
    standing = [each for each in lock_ids(ids) if each.state in STANDING]
    states.log(actor, Action.WITHDRAWN, standing, part_of=part_of)
    states.move(standing, State.WITHDRAWN, actor)


@transaction.atomic
def bring_back(actor: Member | None, ids: Sequence[int], *, part_of: str) -> None:
    """Approve again what `set_aside` withdrew, unless anything has happened to it since."""
    locked = lock_ids(ids)
    entries = LogEntry.objects.filter(contribution__in=bulk.listed(ids)).order_by("pk")
    latest = dict(entries.values_list("contribution", "details"))
    causes = Concealment.objects.in_force().filter(contribution__in=bulk.listed(ids))
    concealed = set(causes.values_list("contribution", flat=True))
    untouched = [
        each
        for each in locked
        if each.state == State.WITHDRAWN
        and latest[each.pk].get("part_of") == part_of
        and each.pk not in concealed
    ]
    states.log(actor, Action.RESTORED, untouched, part_of=part_of)
    states.move(untouched, State.APPROVED, actor)
