"""Citations, credits and tags against the ledger, and the search index against the citations."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter
from typing import Any

from django.db import connection
from django.db.models import Q
from django.dispatch import receiver

from bibliography import citations, people
from bibliography.models import Citation, Credit, IndexCounter, Tagging
from bibliography.search import index
from bibliography.search.documents import GAP, Column
from escrutinio.batching import batched
from escrutinio.integrity import Finding, register
from escrutinio.signals import restored
from moderation.models import Contribution, State

CITATIONS_AT_ONCE = 1000
_derived = attrgetter("type", "year", "language", "sort_title", "sort_author", "fingerprint")
# Each document's id and words.
_INDEXED = {
    "sqlite": "SELECT rowid, title || ' ' || names || ' ' || container || ' ' || body",
    "postgresql": "SELECT id, array_to_string(tsvector_to_array(document), ' ')",
}


@receiver(restored)
def rebuild_search_index(**kwargs: Any) -> None:
    index.rebuild()


@register
def states() -> Iterator[Finding]:
    approved = Q(contribution__state=State.APPROVED)
    yield (
        "citation-missing",
        "Contributions whose citation is missing",
        Contribution.objects.filter(kind="citation", citation=None),
    )
    yield (
        "citation-state",
        "Citations that are public without being approved, or the reverse",
        Citation.objects.filter(approved ^ Q(is_public=True)),
    )
    yield (
        "tags",
        "Taggings whose tag does not follow from their state, or was merged away",
        Tagging.objects.filter(
            (approved ^ Q(tag__isnull=False)) | Q(tag__merged_into__isnull=False)
        ),
    )


@register
def records() -> Iterator[Finding]:
    misdescribed, miscredited = [], []
    every = Citation.objects.iterator(CITATIONS_AT_ONCE)
    for some in batched(every, CITATIONS_AT_ONCE):
        places = defaultdict(list)
        credits = Credit.objects.filter(citation__in=some, person__merged_into=None)
        for pk, role, position in credits.values_list("citation", "role", "position"):
            places[pk].append((role, position))
        for citation in some:
            if _derived(citation) != _derived(citations.draft(citation.record)):
                misdescribed.append(citation.pk)
            if sorted(places[citation.pk]) != _places_to_credit(citation):
                miscredited.append(citation.pk)
    yield "citation-columns", "Citations whose columns differ from their record", misdescribed
    yield "credits", "Citations whose credits differ from their record or state", miscredited


@register
def search_index() -> Iterator[Finding]:
    indexed, stale = _indexed(), []
    for documents in index.public_documents():
        for pk, document in documents.items():
            if indexed.pop(pk, None) != _digest(" ".join(document[each] for each in Column)):
                stale.append(pk)
    yield "index-stale", "Public citations that the search index lacks or has outdated", stale
    yield "index-surplus", "Citations in the search index that are not public", indexed
    counted = IndexCounter.objects.values_list("version", flat=True).first() or 0
    yield (
        "index-counter",
        "Citations that the search index's change counter has missed",
        Citation.objects.filter(Q(index_version__gt=counted) | Q(is_public=True, index_version=0)),
    )


def _places_to_credit(citation: Citation) -> list[tuple[str, int]]:
    return sorted(
        (role, position)
        for role in people.CREDITED_ROLES
        for position, name in enumerate(citation.record.get(role, ()))
        if citation.is_public and people.key_of(name)
    )


def _indexed() -> dict[int, int]:
    digests: dict[int, int] = {}
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"{_INDEXED[connection.vendor]} FROM bibliography_fulltext")
        while rows := cursor.fetchmany(CITATIONS_AT_ONCE):
            digests.update((pk, _digest(words)) for pk, words in rows)
    return digests


def _digest(words: str) -> int:
    return hash(frozenset(words.split()) - {GAP})
