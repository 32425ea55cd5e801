"""One page of a member's points, read from their stored statement."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, Protocol, TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import Q

from bibliography.discovery.sampling import row_by_row
from escrutinio.deprecation import keep_old_names
from moderation.models import Contribution, Member, State
from moderation.models.ledger import is_public
from moderation.switched_off import is_switched_on
from reputation import statements
from reputation.engine.evidence import NO_ID
from reputation.models import Scoreboard, Statement

PAGE_SIZE = 25


class HasPoints(Protocol):
    @property
    def points(self) -> Decimal: ...


LineT = TypeVar("LineT", bound=HasPoints)


@dataclass(frozen=True)
class PointsLine:
    contribution: Contribution | None
    # Its contribution is no longer public, and must not be shown.
    is_retracted: bool
    # Shown bare: what it was about, or its rank, would tell the accused who reported them.
    is_report: bool
    reason: str
    factors: dict[str, float]
    points: Decimal


@dataclass(frozen=True)
class Breakdown(Generic[LineT]):
    """One page of the lines that make up a score.

    The lines, `elsewhere` and `rounding` add up to `total` exactly as they are printed.
    """

    # None until the first recompute.
    scoreboard: Scoreboard | None
    score: float = 0
    page: Page | None = None
    lines: tuple[LineT, ...] = ()
    # The points on the other pages.
    elsewhere: Decimal = Decimal(0)

    @property
    def total(self) -> Decimal:
        return round_as_printed(self.score)

    @property
    def rounding(self) -> Decimal:
        return self.total - self.elsewhere - sum(line.points for line in self.lines)


def of(member: Member, page_number: str | None) -> Breakdown[PointsLine]:
    # One query reads the lines and the thresholds, so both come from one recompute.
    statement = Statement.objects.select_related("scoreboard").filter(member=member).first()
    if statement is None:
        return Breakdown(Scoreboard.objects.first())
    every_line = statements.unpack(statement.lines)
    score = float(every_line["points"].sum())
    page = Paginator(range(len(every_line)), PAGE_SIZE).get_page(page_number)
    shown = every_line[list(page)]
    upheld = Q(report__isnull=False, state=State.APPROVED)
    showing = Contribution.objects.filter(row_by_row(is_public() | upheld), is_switched_on())
    found = showing.in_bulk(shown["contribution"].tolist())
    public = {pk: each for pk, each in found.items() if not each.is_confidential}
    return Breakdown(
        statement.scoreboard,
        score=score,
        page=page,
        lines=tuple(
            PointsLine(
                contribution=public.get(pk),
                is_retracted=pk != NO_ID and pk not in found,
                is_report=pk in found and pk not in public,
                reason=line["reason"].decode(),
                factors=statements.factors(line),
                points=round_as_printed(line["points"]),
            )
            for pk, line in zip(shown["contribution"].tolist(), shown, strict=True)
        ),
        elsewhere=round_as_printed(score - shown["points"].sum()),
    )


def round_as_printed(points: float) -> Decimal:
    return Decimal(f"{points:z.2f}")


def wording_templates(backend: str, name: str) -> list[str]:
    """List the templates to try for a line: the backend's own wording, then a plain one."""
    return [f"reputation/backends/{backend}/{name}", f"reputation/backends/{name}"]


keep_old_names(__name__, printed="round_as_printed", Line="PointsLine")
