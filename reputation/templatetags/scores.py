"""Scores in stars, and deprecated tags kept for templates written for an earlier release."""

from django import template
from django.db.models import QuerySet

from bibliography.models import Citation, Person
from escrutinio.deprecation import deprecated
from moderation.models import Member
from reputation import panels
from reputation.models import Assessment
from reputation.quality.stars import scale_of

register = template.Library()


@register.filter
def as_stars(score: object, scored: str) -> float | None:
    """Convert the score of a work, a review, a reviewer or an author. No score gives None."""
    return scale_of(scored).to_stars(score) if isinstance(score, int | float) else None


@register.simple_tag
@deprecated("reputation.panels.work_assessment")
def work_assessment(citation: Citation) -> Assessment | None:
    return panels.work_assessment(citation)


@register.simple_tag
@deprecated("reputation.panels.member_assessments")
def member_assessments(member: Member) -> QuerySet[Assessment]:
    return panels.member_assessments(member)


@register.simple_tag
@deprecated("reputation.panels.author_assessments")
def author_assessments(person: Person) -> QuerySet[Assessment]:
    return panels.author_assessments(person)
