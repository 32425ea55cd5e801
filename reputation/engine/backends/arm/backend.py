import numpy as np

from reputation.engine.backends.arm import records
from reputation.engine.backends.arm.dimension import DimensionScorer
from reputation.engine.backends.arm.options import ArmOptions
from reputation.engine.backends.base import QualityBackend
from reputation.engine.evidence import OVERALL, Evidence
from reputation.engine.results import Quality, Scores, Standing


class Arm(QualityBackend[ArmOptions]):
    name = "arm"
    options_class = ArmOptions
    judges_must_rate = True

    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        """Score works, reviews, reviewers and authors.

        Standing plays no part: a rater weighs what the other raters make of them.
        """
        ratings = records.ratings(evidence, self.options.min_expertise)
        written = records.reviews(evidence)
        said = (ratings, written, records.verdicts(evidence, written))
        works, reviews, reviewers, authors = [], [], [], []
        for number in np.union1d(
            [OVERALL], ratings.dimension[ratings.dimension != OVERALL]
        ).tolist():
            dimension = DimensionScorer(number, evidence, said, self.options)
            works.append(dimension.works())
            authors.append(dimension.authors(works[-1]))
            reviews.append(dimension.reviews())
            reviewers.append(dimension.reviewers())
        return Quality(
            works=_merged(works),
            reviews=_merged(reviews),
            reviewers=_merged(reviewers),
            authors=_merged(authors),
        )


def _merged(dimensions: list[Scores]) -> Scores:
    subject = np.concatenate([scores.subject for scores in dimensions])
    order = np.argsort(subject, kind="stable")
    priors = [
        np.zeros(len(s.subject), np.bool_) if s.is_prior is None else s.is_prior for s in dimensions
    ]
    return Scores(
        subject=subject[order],
        dimension=np.concatenate([scores.dimension for scores in dimensions])[order],
        value=np.concatenate([scores.value for scores in dimensions])[order],
        count=np.concatenate([scores.count for scores in dimensions])[order],
        shares=[shares for scores in dimensions for shares in scores.shares],
        is_prior=np.concatenate(priors)[order],
    )
