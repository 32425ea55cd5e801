"""What deciders do: vote, and take a vote or a decision back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from django.db import transaction
from django.utils.translation import gettext as _

from escrutinio.deprecation import keep_old_names
from moderation import kinds, permissions, voting
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.ledger import leaving, states, undoing
from moderation.models import Action, Content, Contribution, Member, State, Vote
from moderation.switched_off import require_contribution_on


@dataclass(frozen=True)
class VoteResult:
    """What became of each contribution that was voted on."""

    decided: list[Contribution] = field(default_factory=list)
    waiting: list[Contribution] = field(default_factory=list)
    refused: list[tuple[Contribution, Refusal]] = field(default_factory=list)

    def extend(self, other: "VoteResult") -> None:
        self.decided.extend(other.decided)
        self.waiting.extend(other.waiting)
        self.refused.extend(other.refused)


def vote(
    voter: Member,
    contribution: Contribution,
    *,
    approves: bool,
    reason: str = "",
    round: int | None = None,
) -> Contribution:
    """Cast a vote and return the contribution as it then stands.

    A moderator's vote decides. Anyone else's decides when it completes the quorum, or the
    majority of a jury.
    `round` is the one the voter was shown, so that nobody approves words they have not read.
    """
    rounds = {} if round is None else {contribution.pk: round}
    outcome = vote_on_many(voter, [contribution], approves=approves, reason=reason, rounds=rounds)
    for _contribution, refusal in outcome.refused:
        raise refusal
    return (outcome.decided or outcome.waiting)[0]


@transaction.atomic
def vote_on_many(
    voter: Member,
    contributions: Iterable[Contribution],
    *,
    approves: bool,
    reason: str = "",
    rounds: Mapping[int, int] | None = None,
) -> VoteResult:
    """Cast the same vote on each, as if one by one from the oldest.

    One refusal does not stop the others. Those that cannot affect each other take a few queries
    in all.
    """
    # The voter is read after the wait for the locks, during which they may have been banned.
    locked, voter = states.lock_with_accused(contributions), states.reload_member(voter)
    reason = states.checked_reason(reason, required=not approves)
    leaving.withdraw_left_among(locked)
    ballot, outcome = _Ballot(voter, approves, reason, rounds or {}), VoteResult()
    with states.one_action():
        for place, step in enumerate(_steps(locked, approves=approves)):
            outcome.extend(_cast_again(ballot, step) if place else _cast(ballot, step))
    return outcome


@transaction.atomic
def undo(actor: Member, contribution: Contribution, *, reason: str = "") -> Contribution:
    """Return a contribution to how it stood before its decision, or before the actor's vote.

    What returns to the queue is at once hidden if its author is banned, or closed if it is moot.
    """
    require_contribution_on(contribution)
    contribution = _undo(actor, contribution, reason)
    undoing.after_reopening(actor, [contribution])
    contribution.refresh_from_db()
    return contribution


@transaction.atomic
def overturn(moderator: Member, contribution: Contribution, *, reason: str) -> Contribution:
    """Approve what was rejected, without another wait in the queue."""
    [contribution] = states.lock_with_accused([contribution])
    if not permissions.can_moderate(states.reload_member(moderator)):
        raise NotAllowed(_("Only a moderator can decide on this."))
    if contribution.state != State.REJECTED:
        raise Conflict(_("This no longer stands rejected."))
    return vote(moderator, _undo(moderator, contribution, ""), approves=True, reason=reason)


@transaction.atomic
def settle(
    actor: Member | None, contributions: Iterable[Contribution], *, approves: bool, reason: str = ""
) -> list[Contribution]:
    """Decide the pending ones as a consequence of another decision, whose right was checked."""
    pending = [each for each in states.lock_all(contributions) if each.is_pending]
    states.log(actor, Action.APPROVED if approves else Action.REJECTED, pending, reason)
    states.decide(pending, State.APPROVED if approves else State.REJECTED, actor, reason)
    return pending


@transaction.atomic
def reopen(actor: Member | None, contributions: Iterable[Contribution]) -> None:
    """Reverse an approval by `settle`, once the decision that it followed from is undone."""
    approved = [each for each in states.lock_all(contributions) if each.state == State.APPROVED]
    states.log(actor, Action.UNDONE, approved, was=State.APPROVED)
    states.decide(approved, State.PENDING, actor)
    undoing.after_reopening(actor, approved)


@dataclass(frozen=True)
class _Ballot:
    voter: Member
    approves: bool
    reason: str
    rounds: Mapping[int, int]


def _steps(locked: Sequence[Contribution], *, approves: bool) -> Iterator[list[Contribution]]:
    """Split contributions into runs to decide together.

    An approved act can change any of the others.
    """
    for is_act, run in groupby(locked, lambda each: approves and kinds.named(each.kind).is_an_act):
        listed = list(run)
        yield from [[each] for each in listed] if is_act else [listed]


def _cast_again(ballot: _Ballot, step: Sequence[Contribution]) -> VoteResult:
    """Cast the vote on contributions that earlier steps may have changed."""
    was_pending = {each.pk for each in step if each.is_pending}
    fresh = states.lock_all(step)
    # Such as a second report on one subject, which was upheld with the first.
    settled = [each for each in fresh if each.pk in was_pending and each.state == State.APPROVED]
    outcome = _cast(ballot, [each for each in fresh if each not in settled])
    outcome.decided.extend(settled)
    return outcome


def _cast(ballot: _Ballot, locked: Sequence[Contribution]) -> VoteResult:
    voter, approves = ballot.voter, ballot.approves
    earlier = Vote.objects.current().filter(voter=voter, contribution__in=locked)
    voted_on = set(earlier.values_list("contribution", flat=True))
    decides_alone, outcome = permissions.can_moderate(voter), VoteResult()
    tallies = {} if decides_alone else voting.tallies(locked)
    for content in (content for _kind, loaded in kinds.load(locked) for content in loaded):
        each = content.contribution
        try:
            _check_vote(voter, content, approves, each.pk in voted_on, ballot.rounds.get(each.pk))
        except Refusal as refusal:
            outcome.refused.append((each, refusal))
            continue
        decides = decides_alone or (
            tallies[each.pk].adding(approves=approves).carries(approves=approves)
        )
        (outcome.decided if decides else outcome.waiting).append(each)
    try:
        with transaction.atomic():
            _record(voter, outcome, approves=approves, reason=ballot.reason)
    except Refusal as refusal:
        # An act's effects can still refuse.
        untouched = states.lock_all(outcome.decided + outcome.waiting)
        return VoteResult(refused=outcome.refused + [(each, refusal) for each in untouched])
    return outcome


def _undo(actor: Member, contribution: Contribution, reason: str) -> Contribution:
    [contribution], actor = states.lock_with_accused([contribution]), states.reload_member(actor)
    for refusal in undoing.take_back(actor, [contribution], reason).values():
        raise refusal
    return contribution


def _check_vote(
    voter: Member, content: Content, approves: bool, has_voted: bool, round: int | None
) -> None:
    contribution = content.contribution
    require_contribution_on(contribution)
    if not permissions.can_review_anything(voter):
        raise NotAllowed(_("Only collaborators and moderators decide."))
    if voter.pk in (contribution.author_id, contribution.party_id):
        raise NotAllowed(_("Nobody decides on their own contribution."))
    if not contribution.is_pending:
        message = _("This is no longer waiting for a decision. Its state is: %(state)s.")
        kind = kinds.of(content)
        why = kind.why_moot(content) if contribution.is_closed else ""
        raise Conflict(f"{message % {'state': kind.state_label(contribution)}} {why}".strip())
    if not permissions.can_decide(voter, contribution):
        if permissions.juries_decide() and not contribution.needs_moderator:
            raise NotAllowed(_("Only its jury or a moderator can decide on this."))
        raise NotAllowed(_("Only a moderator can decide on this."))
    if round not in (None, contribution.round):
        raise Conflict(_("This has changed since you opened it. Read it again before you decide."))
    # A collaborator who has voted and is then promoted may still settle the matter.
    if has_voted and not permissions.can_moderate(voter):
        raise Conflict(_("You have already voted on this."))
    kinds.of(content).check_vote(voter, content, approves=approves)


def _record(voter: Member, outcome: VoteResult, *, approves: bool, reason: str) -> None:
    Vote.objects.bulk_create(
        [
            Vote(contribution=each, round=each.round, voter=voter, approves=approves, reason=reason)
            for each in outcome.decided + outcome.waiting
        ],
        update_conflicts=True,
        unique_fields=["contribution", "voter", "round"],
        update_fields=["approves", "reason", "cast_at"],
    )
    states.log(
        voter, Action.VOTED_FOR if approves else Action.VOTED_AGAINST, outcome.waiting, reason
    )
    states.log(voter, Action.APPROVED if approves else Action.REJECTED, outcome.decided, reason)
    states.decide(outcome.decided, State.APPROVED if approves else State.REJECTED, voter, reason)


keep_old_names(__name__, Outcome="VoteResult")
