"""Scores of works, reviewers, reviews and authors, from the fitted panels."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from escrutinio.deprecation import keep_old_names
from reputation.engine.backends.calibrated.community import FittedDimension
from reputation.engine.backends.calibrated.panel import JUDGEMENT_SD, Estimate
from reputation.engine.backends.pooling import sums
from reputation.engine.evidence import NO_ID, Evidence, Flags, Ints
from reputation.engine.results import NEGLIGIBLE, Quality, Scores, Shares

# How far one work is taken to lie from its author's usual level.
WORK_SD = 20.0
# That level may be anywhere on the scale.
AUTHOR_SD = 100 / 12**0.5
# How far an author is taken to lie from their co-authors: as far as two authors drawn at random.
COMPANY_SD = AUTHOR_SD * 2**0.5


@dataclass(frozen=True, eq=False)
class ScoredSubjects:
    dimension: int
    subject: Ints
    count: Ints
    estimate: Estimate
    is_prior: Flags | bool = False
    # The estimate's first step, divided among the works that it stems from.
    by_work: Shares | None = None


def quality(evidence: Evidence, dimensions: Iterable[FittedDimension]) -> Quality:
    fitted = list(dimensions)
    return Quality(
        works=_scores(
            [ScoredSubjects(d.id, d.works, np.bincount(d.panel.work), d.fit.works) for d in fitted]
        ),
        reviewers=_scores([_reviewers(d) for d in fitted]),
        reviews=_scores([_reviews(d) for d in fitted]),
        authors=_scores([_authors(evidence, d) for d in fitted]),
    )


def _reviewers(dimension: FittedDimension) -> ScoredSubjects:
    panel = dimension.panel
    is_unchecked = panel.experience + panel.judges < NEGLIGIBLE
    count = np.bincount(panel.rater)
    return ScoredSubjects(dimension.id, dimension.raters, count, dimension.fit.raters, is_unchecked)


def _reviews(dimension: FittedDimension) -> ScoredSubjects:
    """Score the reviews that have been judged.

    A judged review starts at its writer's record, which counts as one judgement.
    """
    judgements, raters = dimension.judgements, dimension.fit.raters
    rows = judgements.review != NO_ID
    writer, value, heed = judgements.writer[rows], judgements.value[rows], judgements.weight[rows]
    reviews, first, review, count = np.unique(
        judgements.review[rows], return_index=True, return_inverse=True, return_counts=True
    )
    start = (raters.value - raters.shares["judgements"])[writer[first]]
    weight = 1 + sums(review, heed, len(reviews))
    total = start + sums(review, heed * value, len(reviews))
    steps = {"writer": start, "judgements": total / weight}
    return ScoredSubjects(
        dimension.id, reviews, count, Estimate.normal(steps, JUDGEMENT_SD**2 / weight)
    )


def _authors(evidence: Evidence, dimension: FittedDimension) -> ScoredSubjects:
    """Score authors by their works, the surer ones and those with fewer authors counting more."""
    table, members, works = evidence.authorships, evidence.members, dimension.fit.works
    rows = np.isin(table.work, dimension.works) & ~members.banned[members.rows(table.member)]
    work = np.searchsorted(dimension.works, table.work[rows])
    authors, author, count = np.unique(table.member[rows], return_inverse=True, return_counts=True)
    part = 1 / np.bincount(work)[work]
    precision = part**2 / (works.variance[work] + WORK_SD**2)
    precisions = sums(author, precision, len(authors))
    pulls = sums(author, precision * works.value[work], len(authors))
    doubt = 1 / (precisions + 1 / AUTHOR_SD**2)
    steps = {
        "works": pulls / precisions,
        "caution": (pulls + works.value.mean() / AUTHOR_SD**2) * doubt,
    }
    # No number of joint works shows whose merit they are.
    company = sums(author, precision * (1 - part), len(authors)) / precisions
    variance = doubt + (company * COMPANY_SD) ** 2
    weight = precision / precisions[author]
    by_work = Shares(
        reason="work",
        subject=authors[author],
        dimension=np.full(len(work), dimension.id),
        points=weight * works.value[work],
        member=np.full(len(work), NO_ID),
        contribution=dimension.works[work],
        factors={"value": works.value[work], "percent": 100 * weight},
    )
    estimate = Estimate.normal(steps, variance)
    return ScoredSubjects(dimension.id, authors, count, estimate, by_work=by_work)


def _scores(scored: list[ScoredSubjects]) -> Scores:
    ints, floats = np.empty(0, np.int64), np.empty(0)
    subject = np.concatenate([ints, *(s.subject for s in scored)])
    dimension = np.concatenate([ints, *(np.full(len(s.subject), s.dimension) for s in scored)])
    order = np.lexsort((dimension, subject))
    priors = [np.broadcast_to(s.is_prior, len(s.subject)) for s in scored]
    return Scores(
        subject=subject[order],
        dimension=dimension[order],
        value=np.concatenate([floats, *(s.estimate.value for s in scored)])[order],
        count=np.concatenate([ints, *(s.count for s in scored)])[order],
        interval=(
            np.concatenate([floats, *(s.estimate.low for s in scored)])[order],
            np.concatenate([floats, *(s.estimate.high for s in scored)])[order],
        ),
        shares=[shares for each in scored for shares in _shares(each)],
        is_prior=np.concatenate([np.empty(0, np.bool_), *priors])[order],
    )


def _shares(scored: ScoredSubjects) -> Iterable[Shares]:
    """Yield the shares of the scores, one set for each reason.

    A share sums over all raters, so that none gives away who rated what.
    """
    for position, (reason, points) in enumerate(scored.estimate.shares.items()):
        if position == 0 and scored.by_work is not None:
            yield scored.by_work
            continue
        rows = (points != 0) | (position == 0)
        nobody = np.full(rows.sum(), NO_ID)
        factors = {"count": scored.count[rows].astype(np.float64)}
        if position == 0:
            # The first step is a whole score. The others correct it.
            factors["percent"] = np.full(len(nobody), 100.0)
        yield Shares(
            reason=reason,
            subject=scored.subject[rows],
            dimension=np.full(len(nobody), scored.dimension),
            points=points[rows],
            member=nobody,
            contribution=nobody,
            factors=factors,
        )


keep_old_names(__name__, Scored="ScoredSubjects")
