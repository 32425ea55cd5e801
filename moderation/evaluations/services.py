"""Members say how useful each other's public contributions are."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from escrutinio.deprecation import keep_old_names
from escrutinio.prepared import prepared
from moderation import permissions
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.evaluations import scales
from moderation.models import Contribution, Member
from moderation.models.evaluations import Evaluation
from moderation.permissions import Visitor
from moderation.signals import evidence_changed
from moderation.switched_off import require_contribution_on

_PREFETCHED = "_evaluation_summary"


@dataclass(frozen=True)
class EvaluationStep:
    value: float
    label: str
    count: int
    is_chosen: bool


@dataclass(frozen=True)
class EvaluationSummary:
    """A contribution's evaluations, as one visitor sees them."""

    steps: tuple[EvaluationStep, ...]
    can_evaluate: bool
    # What the visitor's evaluation does or would do, where that is not plain.
    note: str = ""

    @property
    def count(self) -> int:
        return sum(step.count for step in self.steps)


@dataclass(frozen=True)
class EffectNote:
    """What a member's evaluation does, in words for before and after they give it."""

    before: str
    after: str


# A higher app adds a function that gives a member's notes, by contribution id.
EFFECT_NOTES: list[Callable[[Member, Sequence[Contribution]], Mapping[int, EffectNote]]] = []


def counted_evaluations() -> QuerySet[Evaluation]:
    """The evaluations of members who are neither banned nor deactivated."""
    not_disabled = Q(evaluator__is_active=True) | Q(evaluator__closed_at__isnull=False)
    return Evaluation.objects.filter(not_disabled, evaluator__banned_at=None)


def can_evaluate(visitor: Visitor, contribution: Contribution) -> bool:
    return permissions.can_contribute(visitor) and contribution.author_id != visitor.pk


@transaction.atomic
def evaluate(member: Member, contribution: Contribution, value: float | None) -> Evaluation | None:
    """Give or change the member's evaluation. None takes it back."""
    if contribution.author_id == member.pk:
        raise NotAllowed(_("Nobody evaluates their own contribution."))
    if not can_evaluate(Member.objects.get(pk=member.pk), contribution):
        raise NotAllowed(_("This account cannot contribute."))
    evaluation = None
    if value is None:
        Evaluation.objects.filter(contribution=contribution, evaluator=member).delete()
    else:
        _check(contribution, value)
        evaluation, _created = Evaluation.objects.update_or_create(
            contribution=contribution,
            evaluator=member,
            defaults={"value": value, "made_at": timezone.now()},
        )
    vars(contribution).pop(_PREFETCHED, None)
    evidence_changed.send(Evaluation)
    return evaluation


def prefetch(visitor: Visitor, contributions: Iterable[Contribution]) -> None:
    """Load the contributions' evaluations together, so that `summary` costs none for them."""
    contributions = list(contributions)
    ids = [contribution.pk for contribution in contributions]
    public, tallies = set(_public_among(ids)), _tallies(visitor, ids)
    notes = _notes(visitor, [each for each in contributions if each.pk in public])
    for contribution in contributions:
        found = None
        if contribution.pk in public:
            tally = tallies[contribution.pk]
            steps = tuple(
                EvaluationStep(value, str(label), *tally.get(value, (0, False)))
                for value, label in scales.of(contribution).items()
            )
            note = notes.get(contribution.pk, EffectNote("", ""))
            words = note.after if any(step.is_chosen for step in steps) else note.before
            found = EvaluationSummary(steps, can_evaluate(visitor, contribution), words)
        vars(contribution)[_PREFETCHED] = (visitor.pk, found)


def summary(visitor: Visitor, contribution: Contribution) -> EvaluationSummary | None:
    """Return a contribution's evaluations as the visitor sees them, or None unless it is public."""
    prefetched = vars(contribution).get(_PREFETCHED)
    if prefetched is None or prefetched[0] != visitor.pk:
        prefetch(visitor, [contribution])
    found: EvaluationSummary | None = vars(contribution)[_PREFETCHED][1]
    return found


def _check(contribution: Contribution, value: float) -> None:
    require_contribution_on(contribution)
    if not Contribution.objects.public().contains(contribution):
        raise Conflict(_("Only what is public can be evaluated."))
    scale = scales.of(contribution)
    if value not in scale:
        values = ", ".join(f"{step:g}" for step in sorted(scale))
        raise Refusal(_("An evaluation of this must be one of: %(values)s.") % {"values": values})


def _notes(visitor: Visitor, contributions: list[Contribution]) -> dict[int, EffectNote]:
    if not permissions.can_contribute(visitor):
        return {}
    own = {each.pk for each in contributions if each.author_id == visitor.pk}
    written = (write(visitor, contributions) for write in EFFECT_NOTES)
    return {pk: note for notes in written for pk, note in notes.items() if pk not in own}


def _tallies(visitor: Visitor, ids: list[int]) -> dict[int, dict[float, tuple[int, bool]]]:
    """Count, by contribution and value, how many chose it, and note whether the visitor did."""
    tallies: dict[int, dict[float, tuple[int, bool]]] = defaultdict(dict)
    for pk, value, count, own in _counts(ids, visitor.pk):
        tallies[pk][value] = (count, own > 0)
    return tallies


@prepared
def _public_among(ids: Collection[int]) -> QuerySet[Contribution, int]:
    return Contribution.objects.public().filter(pk__in=ids).values_list("pk", flat=True)


@prepared
def _counts(ids: Collection[int], member: int | None) -> QuerySet[Evaluation, Any]:
    return (
        counted_evaluations()
        .filter(contribution__in=ids)
        .values_list("contribution", "value")
        .annotate(count=Count("pk"), own=Count("pk", filter=Q(evaluator=member)))
    )


keep_old_names(__name__, Step="EvaluationStep", Summary="EvaluationSummary")
