"""Khan and Shaikh's generalized function in its batch form, for members and for works."""

from dataclasses import replace

import numpy as np

from reputation.engine.backends import feedback
from reputation.engine.backends.base import QualityBackend, StandingBackend
from reputation.engine.backends.generalized_function import GeneralizedOptions
from reputation.engine.backends.pooling import Pools, age_in_days, credibility, ratio, sums
from reputation.engine.evidence import NO_ID, Evidence, Floats, Members
from reputation.engine.results import Parts, Quality, Standing

# Reputation rests on the givers' reputations: each pass uses the one before.
PASSES = 2


class Generalized(StandingBackend[GeneralizedOptions], QualityBackend[GeneralizedOptions]):
    name = "generalized"
    options_class = GeneralizedOptions
    scores_only_works = True

    def standing(self, evidence: Evidence) -> Standing:
        scores = feedback.totals(evidence.members, self.explain(evidence))
        return Standing(scores=scores, thresholds=self.options.thresholds)

    def explain(self, evidence: Evidence) -> list[Parts]:
        members, options = evidence.members, self.options

        def faded(said: feedback.Feedback) -> feedback.Feedback:
            left = options.left_after(age_in_days(evidence, said.made_at))
            return replace(
                said, weight=said.weight * left, value=said.value**options.opinion_impact
            )

        decisions = [faded(f) for f in feedback.decisions(evidence)]
        peers = [
            faded(f) for f in feedback.from_peers(evidence, count_ratings=options.count_ratings)
        ]
        said = decisions
        for _ in range(PASSES):
            voices = self._voices(members, self._interim(members, said))
            said = decisions + [replace(f, weight=f.weight * voices[f.giver]) for f in peers]
        return self._parts(members, said)

    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        members, opinions, options = evidence.members, evidence.opinions, self.options
        pools = Pools.of(evidence)
        weight = (
            opinions.weight[pools.rows]
            * self._voices(members, standing)[members.rows(opinions.rater[pools.rows])]
            * options.left_after(age_in_days(evidence, opinions.made_at[pools.rows]))
        )
        value = 100 * (opinions.value[pools.rows] / 100) ** options.opinion_impact
        if options.use_count:
            prior, prior_weight = 100 * options.prior, options.prior_weight
            works = pools.scores(evidence, value, weight, prior=prior, prior_weight=prior_weight)
            return Quality(works=works)
        # A sum has no ceiling, but scores do: each dimension's largest is scaled down to 100.
        dimensions, dimension = np.unique(pools.dimension, return_inverse=True)
        largest = np.ones(len(dimensions))
        np.maximum.at(largest, dimension, pools.total(weight * value) / 100)
        return Quality(works=pools.scores(evidence, value, weight, divisor=largest[dimension]))

    def _parts(self, members: Members, said: list[feedback.Feedback]) -> list[Parts]:
        if self.options.use_count:
            return feedback.mean_parts(members, said, self.options.prior, self.options.prior_weight)
        return [feedback.parts_of(members, f, f.weight * f.value) for f in said]

    def _interim(self, members: Members, said: list[feedback.Feedback]) -> Standing:
        """Work out the standing without its parts, for a pass whose parts nobody sees."""
        options, size = self.options, len(members)
        scores = np.sum([sums(f.member, f.weight * f.value, size) for f in said], axis=0)
        if options.use_count:
            weight = np.sum([sums(f.member, f.weight, size) for f in said], axis=0)
            start = options.prior_weight * options.prior
            scores = ratio(scores + start, weight + options.prior_weight, otherwise=options.prior)
        return Standing(scores=scores, thresholds=options.thresholds)

    def _voices(self, members: Members, standing: Standing) -> Floats:
        reputation = credibility(members, standing, self.options.min_reputation)
        ids, group = np.unique(members.group, return_inverse=True)
        counts = (~members.banned & (members.group != NO_ID)).astype(np.float64)
        total, size = sums(group, counts * reputation, len(ids)), sums(group, counts, len(ids))
        return self.options.voice(reputation, ratio(total, size, otherwise=1)[group])
