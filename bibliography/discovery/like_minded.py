"""Members with interests like one's own, judged only by what both have made public."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from typing import TypeVar

from django.db.models import Q, QuerySet

from bibliography.discovery.sampling import latest, latest_of_each, row_by_row
from bibliography.models import Citation, Rating, Review, Tag, Tagging
from escrutinio.deprecation import keep_old_names
from moderation.models import Content, Member
from moderation.models.ledger import is_public
from moderation.switched_off import is_switched_on

SHOWN = 5
EXAMPLES = 3
CONTRIBUTIONS_READ = 1000
# How many of the member's tags, ratings and reviews are followed up, and how many rows of each.
LEADS = 30
ROWS_PER_LEAD = 100
MAX_STARS_APART = 1

AUTHOR = "contribution__author"
C = TypeVar("C", bound=Content)
# For each other member, the ids of the tags or works in common.
Shared = dict[int, set[int]]


@dataclass(frozen=True)
class LikeMindedMember:
    """A member, and a few examples of each thing in common."""

    member: Member
    tags: list[Tag]
    rated_alike: list[Citation]
    reviewed: list[Citation]


def find_like_minded(member: Member) -> list[LikeMindedMember]:
    """Find the members who have most in common with this one, the closest first."""
    tags = _shared(member, Tagging, "tag")
    rated = _rated_alike(member)
    reviewed = _shared(member, Review, "citation")
    ids = heapq.nlargest(
        SHOWN,
        {*tags, *rated, *reviewed},
        key=lambda pk: (len(tags[pk]) + len(rated[pk]) + len(reviewed[pk]), -pk),
    )
    members = Member.objects.in_bulk(ids)
    names = Tag.objects.in_bulk({tag for pk in ids for tag in tags[pk]})
    works = Citation.objects.in_bulk({work for pk in ids for work in rated[pk] | reviewed[pk]})
    return [
        LikeMindedMember(
            members[pk],
            [names[tag] for tag in sorted(tags[pk])[:EXAMPLES]],
            [works[work] for work in sorted(rated[pk])[:EXAMPLES]],
            [works[work] for work in sorted(reviewed[pk])[:EXAMPLES]],
        )
        for pk in ids
    ]


def _shared(member: Member, model: type[Content], field: str) -> Shared:
    own = dict.fromkeys(_own(member, model).values_list(field, flat=True))
    shared = defaultdict(set)
    for other, value in _others(member, model, field, list(own)).values_list(AUTHOR, field):
        shared[other].add(value)
    return shared


def _rated_alike(member: Member) -> Shared:
    own = dict(_own(member, Rating).values_list("citation", "stars"))
    ratings = _others(member, Rating, "citation", list(own))
    shared = defaultdict(set)
    for other, work, stars in ratings.values_list(AUTHOR, "citation", "stars"):
        if abs(stars - own[work]) <= MAX_STARS_APART:
            shared[other].add(work)
    return shared


def _own(member: Member, model: type[C]) -> QuerySet[C]:
    recent = latest(member.contributions.filter(batch=None), CONTRIBUTIONS_READ)
    rows = model._default_manager.filter(row_by_row(_is_shown()), contribution__in=recent)
    return rows.order_by("-contribution")


def _others(member: Member, model: type[C], field: str, values: list[int]) -> QuerySet[C]:
    willing = Q(contribution__author__is_discoverable=True, contribution__author__is_active=True)
    wanted = _is_shown() & willing & ~Q(contribution__author=member)
    return latest_of_each(model, field, values[:LEADS], ROWS_PER_LEAD).filter(row_by_row(wanted))


def _is_shown() -> Q:
    return (
        is_public("contribution__") & is_switched_on("contribution__") & Q(citation__is_public=True)
    )


keep_old_names(__name__, to="find_like_minded", Match="LikeMindedMember")
