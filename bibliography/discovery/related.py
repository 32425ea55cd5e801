"""Works like a given one."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from bibliography.discovery.sampling import latest_works
from bibliography.models import Citation, Credit, Person, Tagging
from bibliography.models.citations import public_in_order
from bibliography.people import credited_in
from bibliography.search import engines
from bibliography.search.documents import Column, searchable
from bibliography.search.query import Term
from bibliography.tags.listing import WorkTags, of_work
from escrutinio.prepared import prepared

SHOWN = 5
# How many of a work's tags, and of its people, are followed up, and how many works of each.
LEADS = 8
WORKS_PER_LEAD = 200
TITLE_WORDS = 4
MIN_WORD_LENGTH = 4


def to(citation: Citation) -> list[Citation]:
    """Closest first: by shared tags and people or, failing those, by title words."""
    return through(citation, of_work(citation, AnonymousUser()), credited_in(citation))


def through(citation: Citation, tags: WorkTags, people: Mapping[str, Person]) -> list[Citation]:
    """As `to`, for a caller who holds the work's tags and people already."""
    uses = Counter(tagging.tag_id for tagging in tags.taggings if tagging.tag_id)
    commonest = sorted(uses, key=lambda pk: (-uses[pk], pk))
    credited = [person.pk for person in people.values()]
    scores = _by_leads(citation, commonest[:LEADS], credited[:LEADS]) or _by_title(citation)
    # A few spare, since a work keeps its tags when it is hidden.
    ids = heapq.nlargest(SHOWN * 4, scores, key=lambda pk: (scores[pk], pk))
    works = public_in_order(first := ids[:SHOWN])
    return works if len(works) == len(first) else public_in_order(ids)[:SHOWN]


def _by_leads(citation: Citation, tags: list[int], people: list[int]) -> dict[int, float]:
    tagged, credited = _tagged(tags), _credited(people)
    scores: dict[int, float] = defaultdict(float)
    for works in (*_grouped(tagged), *_grouped(credited)):
        # What few works share says more than what many do.
        weight = 1 / math.log2(1 + len(works))
        for pk in works - {citation.pk}:
            scores[pk] += weight
    return scores


@prepared
def _tagged(tags: Collection[int]) -> QuerySet[Tagging, Any]:
    return latest_works(Tagging, "tag", tags, WORKS_PER_LEAD)


@prepared
def _credited(people: Collection[int]) -> QuerySet[Credit, Any]:
    return latest_works(Credit, "person", people, WORKS_PER_LEAD)


def _grouped(pairs: Iterable[tuple[int, int]]) -> Iterable[set[int]]:
    groups = defaultdict(set)
    for lead, work in pairs:
        groups[lead].add(work)
    return groups.values()


def _by_title(citation: Citation) -> dict[int, float]:
    words = _telling_words(citation.sort_title)
    longest = sorted(words, key=lambda word: (-len(word), word))[:TITLE_WORDS]
    if not longest:
        return {}
    terms = [Term((word,), Column.TITLE) for word in longest]
    # To hold one of every group that leaves a single word out is to hold at least two words.
    groups = list(combinations(terms, max(len(terms) - 1, 1)))
    ids = engines.current().newest(groups, WORKS_PER_LEAD)
    titles = Citation.objects.filter(pk__in=ids).exclude(pk=citation.pk)
    theirs = {pk: _telling_words(title) for pk, title in titles.values_list("pk", "sort_title")}
    return {pk: len(words & other) / len(words | other) for pk, other in theirs.items()}


def _telling_words(title: str) -> set[str]:
    """Without the short ones, which are mostly articles. Chinese is indexed by the character."""
    words = set(searchable(title).split())
    return {word for word in words if len(word) >= MIN_WORD_LENGTH} or words
