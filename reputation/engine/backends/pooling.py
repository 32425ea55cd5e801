"""Weighted means of opinions, and the arithmetic that backends and improvements share."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reputation.engine.evidence import DAY, NO_ID, Evidence, Floats, Ints, Members
from reputation.engine.grouping import starts
from reputation.engine.results import NEGLIGIBLE, Scores, Shares, Standing


def sums(group: Ints, amounts: Floats, size: int) -> Floats:
    return np.bincount(group, amounts, minlength=size).astype(np.float64, copy=False)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = 0) -> Floats:
    """The quotients, or `otherwise` where there is nothing to divide by."""
    result = np.full(np.broadcast(numerator, denominator).shape, otherwise, np.float64)
    np.divide(numerator, denominator, out=result, where=np.greater(denominator, 0))
    return result


def age_in_days(evidence: Evidence, times: Floats) -> Floats:
    """An unknown or future time counts as now."""
    return np.fmax(evidence.now - times, 0) / DAY


def fading(days: Floats, half_life: float | None) -> Floats:
    return np.ones(len(days)) if half_life is None else np.exp2(-days / half_life)


def credibility(members: Members, standing: Standing, floor: float) -> Floats:
    """Weigh each member from `floor` up to 1, which collaborators and trusted members reach."""
    earned = ratio(standing.scores, standing.thresholds.collaborator, otherwise=1)
    return np.where(members.trusted, 1, np.clip(earned, floor, 1))


@dataclass(frozen=True, kw_only=True, eq=False)
class Pools:
    """The opinions that count and have weight, in a pool for each work and dimension."""

    # For each such opinion: its row of `Evidence.opinions`, and the number of its pool.
    rows: Ints
    pool: Ints
    # For each pool.
    work: Ints
    dimension: Ints

    @classmethod
    def of(cls, evidence: Evidence) -> Self:
        rows = np.flatnonzero(evidence.counted_opinions() & (evidence.opinions.weight > 0))
        work, dimension = evidence.opinions.work[rows], evidence.opinions.dimension[rows]
        # Opinions come sorted by work and dimension, so each pool's are side by side.
        first = starts(work, dimension)
        pool = np.cumsum(first, dtype=np.int64)
        pool -= 1
        return cls(rows=rows, pool=pool, work=work[first], dimension=dimension[first])

    @property
    def count(self) -> Ints:
        return np.bincount(self.pool)

    def total(self, amounts: Floats) -> Floats:
        return sums(self.pool, amounts, len(self.work))

    def scores(
        self,
        evidence: Evidence,
        value: Floats,
        weight: Floats,
        *,
        divisor: Floats | None = None,
        prior: float = 0,
        prior_weight: float = 0,
    ) -> Scores:
        """Each pool's weighted mean, with a share for every opinion and one for the prior."""
        divisor = self.total(weight) + prior_weight if divisor is None else divisor
        known = divisor > 0
        part = ratio(weight, divisor[self.pool])
        start = prior * ratio(prior_weight, divisor)
        points = part * value
        # Nearly always every score is known, and then no column needs copying.
        shown = slice(None) if known.all() else known[self.pool]
        rows = self.rows[shown]
        shares = [
            Shares(
                reason="opinion",
                subject=evidence.opinions.work[rows],
                dimension=evidence.opinions.dimension[rows],
                points=points[shown],
                member=evidence.opinions.rater[rows],
                contribution=np.full(len(rows), NO_ID),
                factors={"value": value[shown], "percent": 100 * part[shown]},
            )
        ]
        if prior_weight:
            nobody = np.full(len(start), NO_ID)
            shares.append(
                Shares(
                    reason="prior",
                    subject=self.work,
                    dimension=self.dimension,
                    points=start,
                    member=nobody,
                    contribution=nobody,
                    factors={
                        "value": np.full(len(start), prior, np.float64),
                        "percent": 100 * ratio(prior_weight, divisor),
                    },
                )
            )
        # Rounding can carry a sum a hair past the end of the scale.
        mean = np.minimum(start + self.total(points), 100)
        return Scores(
            subject=self.work,
            dimension=self.dimension,
            value=np.where(known, mean, np.nan),
            count=self.count,
            shares=shares,
            is_prior=ratio(prior_weight, divisor) > 1 - NEGLIGIBLE,
        )
