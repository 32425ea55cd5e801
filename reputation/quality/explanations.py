"""Why a quality score is what it is, read from its stored shares."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from django.core.paginator import Paginator

from bibliography.models import Citation
from moderation.models import Contribution
from moderation.switched_off import is_switched_on
from reputation import statements
from reputation.breakdown import PAGE_SIZE, Breakdown, round_as_printed
from reputation.engine.evidence import NO_ID, Floats
from reputation.models import Assessment, Scored
from reputation.quality.stars import scale_of

# Weights within this share of the average are called equal.
_SAME_WEIGHT = 0.02


@dataclass(frozen=True)
class Share:
    # The public work that it stems from, where that tells the reader something.
    work: Citation | None
    # It stems from something that is no longer public, and must be shown bare.
    is_retracted: bool
    reason: str
    factors: dict[str, float]
    points: Decimal
    stars: Decimal = Decimal(0)
    # For a rating: "more" or "less" if it weighs so beside the work's average rating.
    weighs: str = ""


@dataclass(frozen=True)
class StarSum:
    """One page of a score's steps in stars. With the other rows, they add up to `total`."""

    lines: tuple[Share, ...]
    # The steps on the other pages.
    elsewhere: Decimal
    # The stars that a score of 0 stands for, as far as no step accounts for them.
    conversion: Decimal
    # What keeps the total from one star to five.
    limit: Decimal
    # The number that other pages print, to one decimal.
    shown: float

    @property
    def total(self) -> Decimal:
        return round_as_printed(self.shown)

    @property
    def rounding(self) -> Decimal:
        steps = sum(line.stars for line in self.lines)
        return self.total - steps - self.elsewhere - self.conversion - self.limit


def of(assessment: Assessment, page_number: str | None) -> Breakdown[Share]:
    every_line, scale = _in_reading_order(assessment), scale_of(assessment.scored)
    opinions = _percents(every_line[every_line["reason"] == b"opinion"])
    usual = float(opinions.mean()) if len(opinions) else 0
    page = Paginator(range(len(every_line)), PAGE_SIZE).get_page(page_number)
    shown = every_line[list(page)]
    ids = shown["contribution"].tolist()
    # A rating or a review would name its author, so a share leads only to the work.
    public = Contribution.objects.public().filter(is_switched_on(), pk__in=ids)
    targets = dict(public.values_list("pk", "target"))
    is_about_many = assessment.scored in (Scored.REVIEWER, Scored.AUTHOR)
    wanted = [target or pk for pk, target in targets.items()] if is_about_many else []
    works = Citation.objects.public().in_bulk(wanted, field_name="contribution_id")
    return Breakdown(
        assessment.scoreboard,
        score=assessment.value or 0,
        page=page,
        lines=tuple(
            Share(
                work=works.get(targets.get(pk) or pk),
                is_retracted=pk != NO_ID and pk not in targets,
                reason=line["reason"].decode(),
                factors=statements.factors(line),
                points=round_as_printed(line["points"]),
                stars=scale.of_part(line["points"], percent),
                weighs=_compare(percent, usual) if line["reason"] == b"opinion" else "",
            )
            for pk, line, percent in zip(ids, shown, _percents(shown), strict=True)
        ),
        elsewhere=round_as_printed(every_line["points"].sum() - shown["points"].sum()),
    )


def in_stars(assessment: Assessment, points: Breakdown[Share]) -> StarSum:
    """Restate a page of a known score's shares in stars."""
    every_line, scale = _in_reading_order(assessment), scale_of(assessment.scored)
    others = np.delete(every_line, list(points.page or ()))
    shown = scale.to_stars(points.score)
    return StarSum(
        lines=points.lines,
        elsewhere=scale.of_part(others["points"].sum(), _percents(others).sum()),
        conversion=scale.of_part(0, 100 - _percents(every_line).sum()),
        limit=round_as_printed(shown - scale.at_zero - points.score * scale.per_point),
        shown=shown,
    )


def assessments_by_dimension(scored: Scored, subject: int) -> dict[int, Assessment]:
    """Read a subject's scores, their shares and the backend in one query, so from one recompute."""
    found = Assessment.objects.filter(scored=scored, subject=subject).select_related("scoreboard")
    return {each.dimension: each for each in found}


def _in_reading_order(assessment: Assessment) -> statements.Lines:
    """Unpack the shares: first those that carry weight, then those that correct them."""
    lines = statements.unpack(assessment.shares)
    return lines[np.argsort(_percents(lines) == 0, kind="stable")]


def _percents(lines: statements.Lines) -> Floats:
    """Each line's share of the weight, or 0 where its backend does not say."""
    if "percent" not in (lines["factors"].dtype.names or ()):
        return np.zeros(len(lines))
    percents: Floats = np.nan_to_num(lines["factors"]["percent"])
    return percents


def _compare(weight: float, usual: float) -> str:
    if abs(weight - usual) <= _SAME_WEIGHT * usual:
        return ""
    return "more" if weight > usual else "less"
