"""The works and topics that most members have been busy with lately."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils import timezone

from bibliography.discovery.activity import by_roles
from bibliography.discovery.sampling import latest_range, row_by_row
from bibliography.models import Citation, Tag, Tagging
from escrutinio.deprecation import keep_old_names
from moderation.models import Contribution
from moderation.models.ledger import is_public
from moderation.switched_off import is_switched_on

# How many are listed.
HOT_WORKS = 5
HOT_TOPICS = 12
CONTRIBUTIONS_READ = 2000
HALF_LIFE = timedelta(days=14)
HORIZON = timedelta(days=90)
# Topics are the tags of this many of the hottest works.
WORKS_FOR_TOPICS = 200

# For each work or tag, what each member's latest contribution to it still weighs.
Heat = Mapping[int, Mapping[int, float]]


@dataclass(frozen=True)
class Hot:
    """The hot works and topics, hottest first, each with the number of members behind it."""

    works: list[tuple[Citation, int]]
    topics: list[tuple[Tag, int]]


def find_hottest(*, works: int, topics: int, roles: Collection[str] = ()) -> Hot:
    of_works = _heat_of_works(roles)
    work_ids = _hottest(of_works, WORKS_FOR_TOPICS)
    of_tags = _heat_of_tags({pk: of_works[pk] for pk in work_ids})
    work_ids, tag_ids = work_ids[:works], _hottest(of_tags, topics)
    citations, tags = Citation.objects.public().in_bulk(work_ids), Tag.objects.in_bulk(tag_ids)
    return Hot(
        [(citations[pk], len(of_works[pk])) for pk in work_ids if pk in citations],
        [(tags[pk], len(of_tags[pk])) for pk in tag_ids],
    )


def _heat_of_works(roles: Collection[str]) -> Heat:
    moment = timezone.now()
    counts = (
        is_public() & by_roles(roles) & Q(author__isnull=False, decided_at__gt=moment - HORIZON)
    )
    rows = (
        latest_range(Contribution.objects.filter(batch=None), CONTRIBUTIONS_READ)
        .filter(row_by_row(counts & is_switched_on()))
        .order_by("decided_at")
        .values_list(Coalesce("citation", "target__citation"), "author", "decided_at")
    )
    heat: dict[int, dict[int, float]] = defaultdict(dict)
    for work, member, when in rows:
        if work:
            heat[work][member] = 0.5 ** ((moment - when) / HALF_LIFE)
    return heat


def _heat_of_tags(works: Heat) -> Heat:
    # The works are public, and a tagging has its tag only while it is approved.
    taggings = Tagging.objects.filter(row_by_row(Q(tag__isnull=False)), citation__in=works)
    heat: dict[int, dict[int, float]] = defaultdict(dict)
    for tag, work in taggings.values_list("tag", "citation").distinct():
        for member, weight in works[work].items():
            heat[tag][member] = max(weight, heat[tag].get(member, 0))
    return heat


def _hottest(heat: Heat, count: int) -> list[int]:
    return heapq.nlargest(count, heat, key=lambda pk: (sum(heat[pk].values()), pk))


keep_old_names(__name__, now="find_hottest")
