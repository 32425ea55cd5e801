"""The scores that show on the pages of works, authors and members."""

from typing import Any

from django.db.models import QuerySet

from bibliography.discovery.claims import members_confirmed_as
from bibliography.models import Citation, Person
from bibliography.panels import AUTHOR_PANELS, WORK_PANELS, AuthorPage, WorkPage
from escrutinio.prepared import prepared
from escrutinio.switches import RATINGS
from moderation.models import Member
from reputation import rankings
from reputation.engine.evidence import OVERALL
from reputation.models import Assessment, Scored


@WORK_PANELS.register("reputation/quality/_work.html", place="score", order=10, switch=RATINGS)
def work_score_panel(page: WorkPage) -> dict[str, Any] | None:
    """Gather how sure a work's score is, if it has one."""
    if page.citation.score is None:
        return None
    return {"assessment": work_assessment(page.citation)}


@AUTHOR_PANELS.register("reputation/quality/_author.html", place="aside", order=10, switch=RATINGS)
def author_score_panel(page: AuthorPage) -> list[Assessment]:
    """Gather the author scores of the members confirmed as this person."""
    return list(author_assessments(page.person))


def work_assessment(citation: Citation) -> Assessment | None:
    """Fetch a work's overall score."""
    return next(iter(_of_work(citation.contribution_id)), None)


def member_assessments(member: Member) -> QuerySet[Assessment]:
    """Return a member's scores as a reviewer and as an author. Without ratings there are none."""
    if not RATINGS.is_on:
        return Assessment.objects.none()
    return _of_members().filter(member=member).order_by("-scored")


def author_assessments(person: Person) -> QuerySet[Assessment]:
    """Return the author score of each member confirmed as this person."""
    confirmed = members_confirmed_as(person)
    return _of_members().filter(scored=Scored.AUTHOR, member__in=confirmed).order_by("member")


@prepared
def _of_work(contribution: int) -> QuerySet[Assessment]:
    return _overall().filter(scored=Scored.WORK, subject=contribution)


def _of_members() -> QuerySet[Assessment]:
    return _overall().filter(member__in=rankings.ranked_members()).select_related("member")


def _overall() -> QuerySet[Assessment]:
    return Assessment.objects.filter(dimension=OVERALL).defer("shares")
