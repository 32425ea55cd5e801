"""The model of Alhoori et al., section 3.1: S(u) for contributing, E(u) for being found useful."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from reputation.engine.backends.base import StandingBackend
from reputation.engine.backends.pooling import sums
from reputation.engine.evidence import (
    DAY,
    NO_ID,
    Contributions,
    Evidence,
    Flags,
    Floats,
    Ints,
    Kind,
    Role,
    State,
)
from reputation.engine.grouping import groups, ranges, stable_order, starts
from reputation.engine.options import (
    LARGEST,
    Bounds,
    Options,
    above,
    at_least,
    is_number,
    option,
    share,
    whole,
    within,
)
from reputation.engine.results import Parts, Standing, Thresholds

WEIGHTS = {"citation": 2, "tag": 1, "rating": 1, "review": 2, "translation": 2, "report": 1}
# Indexed by kind: the kind it is weighed and ranked as.
COUNTS_AS = np.array([Kind.REPORT if kind in (Kind.EDIT, Kind.MERGE) else kind for kind in Kind])


def _are_weights(given: Any) -> bool:
    return isinstance(given, Mapping) and all(
        kind in WEIGHTS and is_number(weight) and weight >= 0 for kind, weight in given.items()
    )


@dataclass(frozen=True, kw_only=True)
class CiboOptions(Options):
    """The choices that the paper leaves open."""

    weights: Mapping[str, float] = option(
        WEIGHTS,
        _are_weights,
        f"a dictionary from any of {', '.join(WEIGHTS)} to a number from 0 to {LARGEST:,}",
        bounds=Bounds(0),
    )
    citation_unit_years: float = above(0, default=1)
    follow_up_unit_days: float = above(0, default=30)
    max_t: float | None = within(
        Bounds(1), f"a number from 1 to {LARGEST:,}, or null", default=10, or_null=True
    )
    unknown_year_t: float = at_least(1, default=10)
    evaluation_share: float = at_least(0, default=0.5)
    appointed_credibility: float = share(default=1)
    passes: int = whole(1, default=2, maximum=10_000)
    log_base: float = above(1, default=math.e)
    min_threshold: float = above(0, default=5)

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "weights", {**WEIGHTS, **self.weights})


class Cibo(StandingBackend[CiboOptions]):
    name = "cibo"
    options_class = CiboOptions

    def standing(self, evidence: Evidence) -> Standing:
        activity = _scores(evidence, self._activity(evidence))
        scores = activity + _scores(evidence, [self._evaluations(evidence, activity)])
        return Standing(scores=scores, thresholds=self._thresholds(evidence))

    def explain(self, evidence: Evidence) -> list[Parts]:
        activity = self._activity(evidence)
        return [*activity, self._evaluations(evidence, _scores(evidence, activity))]

    def _activity(self, evidence: Evidence) -> list[Parts]:
        earning = evidence.earning()
        return [self._citations(evidence, earning), self._follow_ups(evidence, earning)]

    def _citations(self, evidence: Evidence, earning: Flags) -> Parts:
        table = evidence.contributions
        rows = np.flatnonzero(earning & (table.kind == Kind.CITATION))
        years = np.maximum(_calendar_year(table.submitted_at[rows]) - table.year[rows], 0)
        t = 1 + years / self.options.citation_unit_years
        t = self._capped(np.where(np.isnan(years), self.options.unknown_year_t, t))
        weight = self._weights(table.kind[rows]) * table.weight[rows]
        return Parts(
            reason="citation",
            member=table.author[rows],
            contribution=table.id[rows],
            points=weight / t,
            factors={"weight": weight, "t": t, "delay": years},
        )

    def _follow_ups(self, evidence: Evidence, earning: Flags) -> Parts:
        table = evidence.contributions
        rows = np.flatnonzero(earning & (table.kind != Kind.CITATION))
        rank = _ranks(table)[rows]
        # One that follows nothing is measured against itself, and so has no delay.
        ids, followed = table.id[rows], table.target[rows]
        target = table.rows(np.where(followed == NO_ID, ids, followed))
        days = np.maximum(table.submitted_at[rows] - table.submitted_at[target], 0) / DAY
        t = self._capped(1 + days / self.options.follow_up_unit_days)
        weight = self._weights(table.kind[rows]) * table.weight[rows]
        return Parts(
            reason="follow_up",
            member=table.author[rows],
            contribution=ids,
            points=weight / (rank * t),
            factors={"weight": weight, "t": t, "delay": days, "rank": rank},
        )

    def _evaluations(self, evidence: Evidence, activity: Floats) -> Parts:
        members, table, evaluations = evidence.members, evidence.contributions, evidence.evaluations
        counted = np.flatnonzero(evidence.crediting())
        evaluator = members.rows(evaluations.evaluator[counted])
        value = evaluations.value[counted] * evaluations.weight[counted]
        ids, group, count = groups(evaluations.contribution[counted])
        rows = table.rows(ids)
        author = members.rows(table.author[rows])
        weight = self.options.evaluation_share * self._weights(table.kind[rows])
        threshold = self._thresholds(evidence).collaborator
        # Credibility rests on scores and scores on credibility: each pass uses the one before.
        points = np.zeros(len(rows))
        for _ in range(self.options.passes):
            credibility = np.where(
                members.appointed & (members.role == Role.MODERATOR),
                self.options.appointed_credibility,
                np.clip((activity + sums(author, points, len(members))) / threshold, 0, 1),
            )
            points = weight * np.bincount(group, value * credibility[evaluator])
        return Parts(
            reason="evaluations",
            member=table.author[rows],
            contribution=ids,
            points=points,
            factors={"weight": weight, "count": count.astype(np.float64)},
        )

    def _thresholds(self, evidence: Evidence) -> Thresholds:
        def log(number: float) -> float:
            return math.log(max(number, 1), self.options.log_base)

        state = evidence.contributions.state
        rejected, approved = (int((state == s).sum()) for s in (State.REJECTED, State.APPROVED))
        friction = rejected / max(approved, 1) * len(evidence.evaluations)
        d = max(log(len(evidence.members)) + log(friction), self.options.min_threshold)
        return Thresholds(collaborator=d, moderator=d * max(log(len(state)), 1))

    def _weights(self, kinds: Ints) -> Floats:
        by_kind = [self.options.weights.get(Kind(kind).name.lower(), 0) for kind in COUNTS_AS]
        return np.array(by_kind, dtype=np.float64)[kinds]

    def _capped(self, t: Floats) -> Floats:
        return t if self.options.max_t is None else np.minimum(t, self.options.max_t)


def _scores(evidence: Evidence, explanation: list[Parts]) -> Floats:
    totals = [evidence.members.total(parts.member, parts.points) for parts in explanation]
    scores: Floats = np.sum(totals, axis=0)
    return scores


def _calendar_year(times: Floats) -> Floats:
    since_1970 = np.floor(times).astype("datetime64[s]").astype("datetime64[Y]")
    return since_1970.astype(np.float64) + 1970


def _ranks(table: Contributions) -> Floats:
    """Each approved follow-up's place among those of its kind on its target; ties go by id."""
    rows = np.flatnonzero((table.state == State.APPROVED) & (table.target != NO_ID))
    # Ids mostly follow time, and sorting what is nearly in order costs little.
    rows = rows[np.argsort(table.submitted_at[rows], kind="stable")]
    group = table.target[rows] * len(Kind) + COUNTS_AS[table.kind[rows]]
    order = stable_order(group)
    count = np.diff(np.flatnonzero(starts(group[order])), append=len(rows))
    # The one write in no order goes to a small array, which the CPU's cache can hold.
    places = np.empty(len(rows), np.int32)
    places[order] = ranges(np.ones_like(count), count)
    ranks = np.ones(len(table))
    ranks[rows] = places
    return ranks
