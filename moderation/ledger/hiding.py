"""Taking things out of view and back, for a report or a ban.

Something can be hidden for several causes at once. It returns, exactly as it was, when the last
of them is lifted. A merged duplicate stays withdrawn, and its causes wait for the merge's undoing.
"""

from collections.abc import Iterator, Sequence

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from escrutinio import bulk
from escrutinio.batching import batched
from moderation import kinds
from moderation.ledger import states
from moderation.ledger.duplicates import merged_away, standing_duplicates
from moderation.locks import lock_ids
from moderation.models import Action, Ban, Concealment, Contribution, Member, State
from moderation.models.bans import CAUSE_PREFIX as BAN_PREFIX
from moderation.signals import evidence_changed

# A spammer may have more contributions than one statement can name.
CHUNK = 2000
RETURNS_TO = (State.PENDING, State.APPROVED, State.WITHDRAWN)


def effective_causes() -> QuerySet[Concealment]:
    """Return the causes for hiding that take effect.

    A ban spares a record that stands for another member's duplicate.
    """
    return Concealment.objects.in_force().exclude(
        cause__startswith=BAN_PREFIX, contribution__in=standing_duplicates().values("kept")
    )


def is_hidden(contribution: Contribution) -> bool:
    """Say whether it is hidden, or is a merged duplicate with a cause for hiding in force."""
    can_be_merged = kinds.named(contribution.kind).merged_into_field
    if contribution.state != State.WITHDRAWN or not can_be_merged:
        return contribution.state == State.HIDDEN
    # On a list, the concealments are prefetched, and few have any.
    has_cause = any(each.lifted_at is None for each in contribution.concealments.all())
    return has_cause and bool(_kept_for([contribution]))


@transaction.atomic
def hide(
    actor: Member | None,
    contributions: QuerySet[Contribution],
    *,
    cause: str,
    reason: str,
    even_if_withdrawn: bool = False,
) -> None:
    """Hide contributions for a cause.

    `cause` names the decision, such as "ban:7", and is what `restore` takes. `even_if_withdrawn`
    reaches what its author has taken back, and could put forward again.
    """
    hidden_already = Concealment.objects.in_force().filter(cause=cause).values("contribution")
    for chunk in _locked_chunks(contributions.exclude(pk__in=hidden_already)):
        kept_for = _kept_for(chunk)
        affected = [e for e in chunk if e.pk in kept_for or _can_be_hidden(e, even_if_withdrawn)]
        concealment = Concealment(cause=cause, actor=actor, reason=reason)
        bulk.create_copies(concealment, "contribution", [each.pk for each in affected])
        to_hide = _with_cause(affected) - kept_for.keys()
        _move_out_of_view(actor, [each for each in affected if each.pk in to_hide], cause, reason)
        duplicates = [each for each in affected if each.pk in kept_for]
        states.log(actor, Action.HIDDEN, duplicates, reason, cause=cause)
        _follow_duplicates(actor, duplicates, kept_for)


@transaction.atomic
def restore(actor: Member | None, *, cause: str, reason: str = "") -> None:
    while restore_some(actor, CHUNK, cause=cause, reason=reason):
        pass


@transaction.atomic
def restore_some(actor: Member | None, count: int, *, cause: str, reason: str = "") -> bool:
    """Lift a cause from its oldest `count` contributions, and say whether it has more."""
    in_force = Concealment.objects.in_force().filter(cause=cause)
    oldest = in_force.order_by("contribution").values_list("contribution", flat=True)
    _lift(actor, lock_ids(oldest[:count]), cause, reason)
    return in_force.exists()


def catch_up_with_lifts(actor: Member | None, locked: Sequence[Contribution]) -> None:
    """Restore those of these that are hidden by a lifted ban, whose job has yet to reach them."""
    if not (hidden := [each for each in locked if each.state == State.HIDDEN]):
        return
    in_force = Concealment.objects.in_force()
    for ban in Ban.objects.filter(member__in={e.author_id for e in hidden}).exclude(lifted_at=None):
        left = in_force.filter(cause=ban.cause).values_list("contribution", flat=True)
        ids = set(left.filter(contribution__in=bulk.ids_of(hidden)))
        _lift(actor, [each for each in hidden if each.pk in ids], ban.cause, "")


def _lift(actor: Member | None, chunk: Sequence[Contribution], cause: str, reason: str) -> None:
    in_force = Concealment.objects.in_force().filter(cause=cause)
    in_force.filter(contribution__in=bulk.ids_of(chunk)).update(lifted_at=timezone.now())
    still_hidden = _with_cause(chunk)
    freed = [e for e in chunk if e.pk not in still_hidden and e.state == State.HIDDEN]
    _move_into_view(actor, freed, cause, reason)
    kept_for = _kept_for(chunk)
    duplicates = [e for e in chunk if e.pk in kept_for and e.pk not in still_hidden]
    states.log(actor, Action.RESTORED, duplicates, reason, cause=cause)
    _follow_duplicates(actor, duplicates, kept_for)


@transaction.atomic
def follow_causes(actor: Member | None, contributions: QuerySet[Contribution]) -> None:
    """Hide or show each as its causes now require, since its duplicates may have changed."""
    for chunk in _locked_chunks(contributions):
        to_hide = _with_cause(chunk)
        causes = Concealment.objects.in_force().filter(contribution__in=chunk)
        latest = {cause.contribution_id: cause for cause in causes.order_by("pk")}
        for each in chunk:
            cause = latest.get(each.pk, Concealment())
            if each.pk in to_hide and each.state in (State.PENDING, State.APPROVED):
                _move_out_of_view(actor, [each], cause.cause, cause.reason)
            elif each.pk not in to_hide and each.state == State.HIDDEN:
                _move_into_view(actor, [each], cause.cause, "")


def _move_out_of_view(
    actor: Member | None, locked: Sequence[Contribution], cause: str, reason: str
) -> None:
    states.log(actor, Action.HIDDEN, locked, reason, cause=cause)
    for state in RETURNS_TO:
        showing = [each for each in locked if each.state == state]
        states.move(showing, State.HIDDEN, actor, state_when_shown=state)


def _move_into_view(
    actor: Member | None, locked: Sequence[Contribution], cause: str, reason: str
) -> None:
    states.log(actor, Action.RESTORED, locked, reason, cause=cause)
    for state in RETURNS_TO:
        returning = [each for each in locked if each.state_when_shown == state]
        states.move(returning, state, actor, state_when_shown="")


def _with_cause(contributions: Sequence[Contribution]) -> set[int]:
    causes = effective_causes().filter(contribution__in=bulk.ids_of(contributions))
    return set(causes.values_list("contribution", flat=True))


def _kept_for(contributions: Sequence[Contribution]) -> dict[int, int]:
    """The id of each merged duplicate among these, and that of the record kept for it."""
    withdrawn = [each.pk for each in contributions if each.state == State.WITHDRAWN]
    return dict(merged_away().filter(pk__in=withdrawn).values_list("pk", "kept"))


def _follow_duplicates(
    actor: Member | None, duplicates: Sequence[Contribution], kept_for: dict[int, int]
) -> None:
    """Bring the kept records in line with duplicates that have ceased or begun to stand."""
    if not duplicates:
        return
    for kind, contents in kinds.load(duplicates):
        kind.follow_duplicates(contents)
    follow_causes(actor, Contribution.objects.filter(pk__in=kept_for.values()))
    # Which of a work's records earns may have changed, although no state has.
    evidence_changed.send(Contribution)


def _can_be_hidden(contribution: Contribution, even_if_withdrawn: bool) -> bool:
    kind = kinds.named(contribution.kind)
    if contribution.state == State.WITHDRAWN:
        return even_if_withdrawn and kind.author_can_withdraw
    if contribution.state == State.APPROVED:
        return not kind.is_an_act
    return contribution.state in (State.PENDING, State.HIDDEN)


def _locked_chunks(contributions: QuerySet[Contribution]) -> Iterator[list[Contribution]]:
    return map(lock_ids, batched(contributions.order_by("pk").values_list("pk", flat=True), CHUNK))
