"""A field's spellings in the public works, with their clusters, kept in the cache.

A kept survey catches up with the search's change counter whenever it is read, so its counts are
exact. Only the clustering, which reads every work, may have to wait for a job.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from uuid import UUID

from django.core.cache import cache
from django.db.models.fields.json import KT

from bibliography.formats import Record
from bibliography.models import Citation, IndexCounter
from bibliography.spellings import clustering
from bibliography.spellings.fields import Field, usages
from escrutinio import pacing

# The most works that a request reads.
AT_ONCE = 15_000
_KEPT_FOR = timedelta(days=30)


@dataclass(frozen=True)
class Survey:
    epoch: UUID | None
    version: int
    # The ids of the works that have each spelling.
    works: dict[str, list[int]]
    # They may name spellings that no work has any longer.
    clusters: list[list[str]]
    # Whether the spellings have changed since they were clustered.
    is_outdated: bool = False


def kept(field: Field) -> Survey | None:
    """Return the last survey with today's works, or None if it would take long to catch up."""
    stored = cache.get(_cache_key(field))
    survey = Survey(**stored) if stored else None
    epoch, version = _counter()
    if not survey or not epoch or survey.epoch != epoch or survey.version > version:
        return None
    if survey.version == version:
        return survey
    changed = Citation.objects.filter(index_version__gt=survey.version)
    if changed.count() > AT_ONCE:
        return None
    rows = list(changed.values_list("pk", "is_public", KT(f"record__{field}")))
    ids = {pk for pk, _is_public, _value in rows}
    works = {text: [pk for pk in pks if pk not in ids] for text, pks in survey.works.items()}
    for pk, is_public, value in rows:
        for text in field.spellings_in(value) if is_public else ():
            works.setdefault(text, []).append(pk)
    works = {text: sorted(pks) for text, pks in works.items() if pks}
    return replace(survey, version=version, works=works, is_outdated=works != survey.works)


def is_quick() -> bool:
    """Say whether the site is small enough to be surveyed within a request."""
    return not Citation.objects.public()[AT_ONCE:].exists()


def make(field: Field) -> Survey:
    """Read and cluster the field in every public work, and keep the result."""
    # Read first, so that a work which changes meanwhile is read again.
    epoch, version = _counter()
    works: dict[str, list[int]] = {}

    def records() -> Iterator[Record]:
        for pk, record in _public_records(field):
            for text in field.spellings_in(record.get(field)):
                works.setdefault(text, []).append(pk)
            yield record

    # A request that rested would keep a moderator waiting.
    rest = (lambda: None) if is_quick() else pacing.rest
    found = clustering.clusters(usages(records(), field), field, between_steps=rest)
    survey = Survey(epoch, version, works, found)
    cache.set(_cache_key(field), vars(survey), _KEPT_FOR.total_seconds())
    return survey


def _public_records(field: Field) -> Iterator[tuple[int, Record]]:
    """Yield each work that has the field, with only what the clustering reads."""
    names = (field, *field.evidence)
    works = Citation.objects.public().filter(record__has_key=field.value).order_by("pk")
    rows = works.values_list("pk", "year", *(KT(f"record__{name}") for name in names))
    for pk, year, *values in rows.iterator():
        record: Record = {name: value for name, value in zip(names, values, strict=True) if value}
        yield pk, record | ({"issued": {"date-parts": [[year]]}} if year else {})


def _counter() -> tuple[UUID | None, int]:
    return IndexCounter.objects.values_list("epoch", "version").first() or (None, 0)


def _cache_key(field: Field) -> str:
    return f"spellings:{field}"
