"""A work's score is the mean of the opinions of it, weighted by each rater's standing."""

from dataclasses import dataclass

from reputation.engine.backends.base import QualityBackend
from reputation.engine.backends.pooling import Pools, credibility
from reputation.engine.evidence import Evidence
from reputation.engine.options import Options, above, switch
from reputation.engine.results import Quality, Standing


@dataclass(frozen=True, kw_only=True)
class AverageOptions(Options):
    weighted: bool = switch(default=True)
    # Above zero, so that a work which only newcomers have rated still has a score.
    min_weight: float = above(0, default=0.1, maximum=1)


class Average(QualityBackend[AverageOptions]):
    name = "average"
    options_class = AverageOptions
    scores_only_works = True

    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        members, opinions, pools = evidence.members, evidence.opinions, Pools.of(evidence)
        weight = opinions.weight[pools.rows]
        if self.options.weighted:
            raters = members.rows(opinions.rater[pools.rows])
            weight = weight * credibility(members, standing, self.options.min_weight)[raters]
        return Quality(works=pools.scores(evidence, opinions.value[pools.rows], weight))
