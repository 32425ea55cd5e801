"""The Beta reputation (r + 1) / (r + s + 2), where good news r and bad news s fade with age."""

from dataclasses import dataclass, replace

from reputation.engine.backends import feedback
from reputation.engine.backends.base import QualityBackend, StandingBackend
from reputation.engine.backends.pooling import Pools, age_in_days, fading
from reputation.engine.evidence import Evidence, Floats
from reputation.engine.options import Options, above_or_null, share, switch
from reputation.engine.results import Parts, Quality, Standing, Thresholds

# The formula is a weighted mean that starts from one good and one bad piece of news.
PRIOR = 0.5
PRIOR_WEIGHT = 2


@dataclass(frozen=True, kw_only=True)
class BetaOptions(Options):
    half_life_days: float | None = above_or_null(0, default=365)
    count_ratings: bool = switch(default=True)
    collaborator: float = share(default=0.85)
    moderator: float = share(default=0.96)

    def __post_init__(self) -> None:
        super().__post_init__()
        feedback.check_thresholds(self.thresholds, fresh=PRIOR)

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds(collaborator=self.collaborator, moderator=self.moderator)


class Beta(StandingBackend[BetaOptions], QualityBackend[BetaOptions]):
    name = "beta"
    options_class = BetaOptions
    scores_only_works = True

    def standing(self, evidence: Evidence) -> Standing:
        scores = feedback.totals(evidence.members, self.explain(evidence))
        return Standing(scores=scores, thresholds=self.options.thresholds)

    def explain(self, evidence: Evidence) -> list[Parts]:
        news = feedback.decisions(evidence)
        news += feedback.from_peers(evidence, count_ratings=self.options.count_ratings)
        faded = [replace(n, weight=n.weight * self._left(evidence, n.made_at)) for n in news]
        return feedback.mean_parts(evidence.members, faded, PRIOR, PRIOR_WEIGHT)

    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        opinions, pools = evidence.opinions, Pools.of(evidence)
        value = opinions.value[pools.rows]
        weight = (opinions.weight * self._left(evidence, opinions.made_at))[pools.rows]
        return Quality(
            works=pools.scores(
                evidence, value, weight, prior=100 * PRIOR, prior_weight=PRIOR_WEIGHT
            )
        )

    def _left(self, evidence: Evidence, times: Floats) -> Floats:
        return fading(age_in_days(evidence, times), self.options.half_life_days)
