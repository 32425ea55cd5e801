"""Leaving out the scores that say nothing of their subject.

A model gives even an unjudged review a number, such as the middle of the scale, because its
formulas need one. A reader would take that number for a verdict.
"""

from dataclasses import replace

import numpy as np

from reputation import statements
from reputation.engine.results import Quality, Scores
from reputation.quality.columns import rows_among


def without_priors(quality: Quality) -> Quality:
    """Make unknown each score that rests on no opinion, or that its backend calls a prior."""
    scored = {name: scores for name, scores in vars(quality).items() if scores is not None}
    return Quality(**{name: _without_priors(scores) for name, scores in scored.items()})


def _without_priors(scores: Scores) -> Scores:
    is_prior = scores.count == 0
    if scores.is_prior is not None:
        is_prior |= scores.is_prior
    is_prior &= ~np.isnan(scores.value)
    if not is_prior.any():
        return scores
    # A share with no score has the row NO_ID, which picks the last.
    is_kept = np.append(~is_prior, False)
    blank = np.where(is_prior, np.nan, 0)
    ends = scores.interval
    return replace(
        scores,
        value=scores.value + blank,
        interval=(ends[0] + blank, ends[1] + blank) if ends else None,
        shares=[
            statements.only(each, is_kept[rows_among(scores, each.subject, each.dimension)])
            for each in scores.shares
        ],
    )
