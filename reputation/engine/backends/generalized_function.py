"""Khan and Shaikh's function, rebuilt from their prose: its options, and its recursive form."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from reputation.engine.backends.feedback import check_thresholds
from reputation.engine.evidence import Floats
from reputation.engine.options import (
    Options,
    above,
    above_or_null,
    at_least,
    between,
    one_of,
    option,
    share,
    switch,
)
from reputation.engine.results import Thresholds


class Switches(NamedTuple):
    """The paper's impact variables for R, T, N and W."""

    use_reputation: bool
    use_age: bool
    use_count: bool
    use_group: bool


PRESETS = {
    "fading-average": Switches(True, True, True, True),
    "memoryless-sum": Switches(True, False, False, True),
    "fading-without-credibility": Switches(False, True, True, True),
    "fading-without-community": Switches(True, True, True, False),
    "memoryless-average": Switches(True, False, True, False),
}
AVERAGE_THRESHOLDS = Thresholds(collaborator=0.9, moderator=0.98)
SUM_THRESHOLDS = Thresholds(collaborator=5, moderator=25)


def _override() -> Any:
    return option(None, lambda v: v is None or isinstance(v, bool), "true, false or null")


@dataclass(frozen=True, kw_only=True)
class GeneralizedOptions(Options):
    preset: str = one_of(tuple(PRESETS), default="fading-average")
    # Null takes the preset's.
    use_reputation: bool | None = _override()
    use_age: bool | None = _override()
    use_count: bool | None = _override()
    use_group: bool | None = _override()
    # The impact weights.
    opinion_impact: float = above(0, default=1, maximum=100)
    reputation_impact: float = between(0, 100, default=1)
    age_impact: float = at_least(0, default=1)
    group_impact: float = between(0, 100, default=1)
    # The paper's λ is ln 2 divided by this.
    half_life_days: float = above(0, default=365)
    # Φ, and how many opinions it counts as.
    prior: float = share(default=0.5)
    prior_weight: float = at_least(0, default=1)
    min_reputation: float = share(default=0.1)
    count_ratings: bool = switch(default=True)
    # Null takes the one that suits an average or a sum.
    collaborator: float | None = above_or_null(0, default=None)
    moderator: float | None = above_or_null(0, default=None)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, preset in PRESETS[self.preset]._asdict().items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, preset)
        check_thresholds(self.thresholds, fresh=self.prior if self.use_count else 0)

    @property
    def thresholds(self) -> Thresholds:
        usual = AVERAGE_THRESHOLDS if self.use_count else SUM_THRESHOLDS
        return Thresholds(
            collaborator=self.collaborator or usual.collaborator,
            moderator=self.moderator or usual.moderator,
        )

    def voice(self, reputation: ArrayLike, group: ArrayLike) -> Floats:
        """The weight of a new opinion, from its giver's reputation R and their group's, W."""
        own = np.float_power(reputation, self.reputation_impact if self.use_reputation else 0)
        voice: Floats = own * np.float_power(group, self.group_impact if self.use_group else 0)
        return voice

    def left_after(self, days: ArrayLike) -> Floats:
        rate = self.age_impact * math.log(2) / self.half_life_days if self.use_age else 0.0
        left: Floats = np.exp(np.multiply(-rate, days))
        return left


@dataclass(frozen=True)
class Running:
    """One reputation kept up to date opinion by opinion. It equals the batch form."""

    options: GeneralizedOptions
    weighted_sum: float = 0
    total_weight: float = 0

    def after(self, days: float) -> Self:
        left = float(self.options.left_after(days))
        return replace(
            self, weighted_sum=left * self.weighted_sum, total_weight=left * self.total_weight
        )

    def hearing(self, opinion: float, *, reputation: float = 1, group: float = 1) -> Self:
        """Return this reputation after one more opinion, from 0 to 1."""
        weight = float(self.options.voice(reputation, group))
        return replace(
            self,
            weighted_sum=self.weighted_sum + weight * opinion**self.options.opinion_impact,
            total_weight=self.total_weight + weight,
        )

    @property
    def value(self) -> float:
        if not self.options.use_count:
            return self.weighted_sum
        prior, prior_weight = self.options.prior, self.options.prior_weight
        divisor = self.total_weight + prior_weight
        return (self.weighted_sum + prior_weight * prior) / divisor if divisor else prior
