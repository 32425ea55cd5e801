"""Scores, and the steps that add up to them, in stars."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from bibliography.ratings import scale
from reputation.breakdown import round_as_printed
from reputation.models import Scored

_MIDDLE = 50


@dataclass(frozen=True)
class StarScale:
    """A straight line from scores to stars, which stops at one star and at five."""

    to_stars: Callable[[float], float]

    @property
    def per_point(self) -> float:
        return (self.to_stars(_MIDDLE + 10) - self.to_stars(_MIDDLE)) / 10

    @property
    def at_zero(self) -> float:
        return self.to_stars(_MIDDLE) - _MIDDLE * self.per_point

    def of_part(self, points: float, percent: float) -> Decimal:
        """Convert the part of a score that carries `percent` of its weight."""
        return round_as_printed(points * self.per_point + self.at_zero * percent / 100)


def scale_of(scored: str) -> StarScale:
    """Works and authors are scored from ratings, reviews and reviewers from judgements."""
    is_judged = scored in (Scored.REVIEW, Scored.REVIEWER)
    return StarScale(scale.judgement_to_stars if is_judged else scale.to_stars)
