from django import template
from django.db.models import QuerySet

from bibliography.discovery.claims import members_confirmed_as
from bibliography.models import Citation, Person
from escrutinio.prepared import prepared
from moderation.models import Member
from reputation import rankings
from reputation.engine.evidence import OVERALL
from reputation.models import Assessment, Scored

register = template.Library()


@register.simple_tag
def work_assessment(citation: Citation) -> Assessment | None:
    return next(iter(_of_work(citation.contribution_id)), None)


@register.simple_tag
def member_assessments(member: Member) -> QuerySet[Assessment]:
    return _of_members().filter(member=member).order_by("-scored")


@register.simple_tag
def author_assessments(person: Person) -> QuerySet[Assessment]:
    confirmed = members_confirmed_as(person)
    return _of_members().filter(scored=Scored.AUTHOR, member__in=confirmed).order_by("member")


@prepared
def _of_work(contribution: int) -> QuerySet[Assessment]:
    return _overall().filter(scored=Scored.WORK, subject=contribution)


def _of_members() -> QuerySet[Assessment]:
    return _overall().filter(member__in=rankings.ranked_members()).select_related("member")


def _overall() -> QuerySet[Assessment]:
    return Assessment.objects.filter(dimension=OVERALL).defer("shares")
