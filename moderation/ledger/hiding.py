"""Taking things out of view and back, for a report, a ban or a merge.

Something can be hidden for several causes at once. It returns, exactly as it was, when the last
of them is lifted. A duplicate is withdrawn instead, because hiding counts against its author.
"""

from collections.abc import Iterator

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from escrutinio.batching import batched
from moderation import kinds
from moderation.ledger import states
from moderation.models import Action, Concealment, Contribution, Member, State

# A spammer may have more contributions than one statement can name.
CHUNK = 2000
RETURNS_TO = (State.PENDING, State.APPROVED, State.WITHDRAWN)


@transaction.atomic
def hide(
    actor: Member | None,
    contributions: QuerySet[Contribution],
    *,
    cause: str,
    reason: str,
    even_if_withdrawn: bool = False,
) -> None:
    """`cause` names the decision, such as "ban:7", and is what `restore` takes.

    `even_if_withdrawn` reaches what its author has taken back, and could put forward again.
    """
    hidden_already = Concealment.objects.in_force().filter(cause=cause).values("contribution")
    for chunk in _locked_chunks(contributions.exclude(pk__in=hidden_already)):
        affected = [each for each in chunk if _can_be_hidden(each, even_if_withdrawn)]
        Concealment.objects.bulk_create(
            Concealment(contribution=each, cause=cause, actor=actor, reason=reason)
            for each in affected
        )
        states.log(actor, Action.HIDDEN, affected, reason, cause=cause)
        for state in RETURNS_TO:
            showing = [each for each in affected if each.state == state]
            states.move(showing, State.HIDDEN, actor, state_when_shown=state)


@transaction.atomic
def restore(actor: Member | None, *, cause: str, reason: str = "") -> None:
    in_force = Concealment.objects.in_force()
    hidden = Contribution.objects.filter(pk__in=in_force.filter(cause=cause).values("contribution"))
    for chunk in _locked_chunks(hidden):
        in_force.filter(cause=cause, contribution__in=chunk).update(lifted_at=timezone.now())
        held = set(in_force.filter(contribution__in=chunk).values_list("contribution", flat=True))
        freed = [each for each in chunk if each.pk not in held and each.state == State.HIDDEN]
        states.log(actor, Action.RESTORED, freed, reason, cause=cause)
        for state in RETURNS_TO:
            returning = [each for each in freed if each.state_when_shown == state]
            states.move(returning, state, actor, state_when_shown="")


def _can_be_hidden(contribution: Contribution, even_if_withdrawn: bool) -> bool:
    kind = kinds.named(contribution.kind)
    if contribution.state == State.WITHDRAWN:
        return even_if_withdrawn and kind.stays_the_authors
    if contribution.state == State.APPROVED:
        return not kind.is_an_act
    return contribution.state in (State.PENDING, State.HIDDEN)


def _locked_chunks(contributions: QuerySet[Contribution]) -> Iterator[list[Contribution]]:
    return map(states.lock_all, batched(contributions.only("pk").order_by("pk"), CHUNK))
