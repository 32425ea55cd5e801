"""Keeping the search index in step with the citations.

Other writers of the index wait from a call here until its transaction ends, so call late.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Max, Q, QuerySet

from bibliography import subject_tree
from bibliography.formats import Record
from bibliography.models import (
    Citation,
    Credit,
    IndexCounter,
    Revision,
    SourceId,
    Tagging,
    Translation,
)
from bibliography.models.citations import RecordKey, month_day_of
from bibliography.search import engines, site_facets
from bibliography.search.documents import GAP, Additions, Column, Document, document
from escrutinio import bulk
from escrutinio.batching import batched

_IDS_PER_STATEMENT = 10_000
_RECORDS_AT_ONCE = 1000


@transaction.atomic(savepoint=False)
def update(citations: Sequence[Citation]) -> None:
    """Index the public citations, with their translations and tags, and remove the others.

    Call it in the transaction that saved them.
    """
    if not citations:
        return
    ids = [citation.pk for citation in citations]
    # Only what has been public can have follow-ups, so an import looks nothing up.
    known = [citation.pk for citation in citations if citation.index_version]
    _lock(known)
    added = _additions(known)
    documents = dict(_documents({c.pk: c.record for c in citations if c.is_public}, added))
    version = _stamp(ids)
    engine = engines.current()
    # New citations too: a flushed database hands out ids that the index may still hold.
    engine.remove(ids)
    engine.add(documents)
    for citation in citations:
        citation.index_version = version


@transaction.atomic(savepoint=False)
def reload(citation_ids: Iterable[int]) -> None:
    """Fetch these citations as they now stand, and index them as `update` does."""
    ids = sorted(set(citation_ids))
    _lock(ids)
    update(list(Citation.objects.in_bulk(ids).values()))


@transaction.atomic(savepoint=False)
def touch(citation_ids: Iterable[int], **changes: object) -> None:
    """Make every process read these citations' scores and counts again. No text is indexed.

    Any `changes` to their columns are made in the same statement.
    """
    if ids := sorted(set(citation_ids)):
        _lock(ids)
        _stamp(ids, **changes)


@transaction.atomic(savepoint=False)
def advance() -> None:
    """Make every process renew its catalogue, after a change to a facet's hierarchy."""
    _stamp([])


@transaction.atomic(savepoint=False)
def rebuild() -> None:
    """Index every public citation afresh, and make every process read them all again."""
    version = _stamp([])
    # Processes read only the rows that bear a stamp, and none from ahead of the counter.
    unsound = Q(is_public=True, index_version=0) | Q(index_version__gt=version)
    Citation.objects.filter(unsound).update(index_version=version)
    IndexCounter.objects.update(epoch=uuid4())
    engines.current().clear()
    for documents in _public_parts():
        engines.current().stream(documents)


def refresh(citations: Sequence[Citation]) -> None:
    """Bring these citations' words, months and days into line with today's rules.

    They are compared outside any transaction, and only those that differ are locked and written.
    """
    outdated = _outdated({each.pk: each.record for each in citations if each.is_public})
    misdated = [each.pk for each in citations if each.month_day != month_day_of(each.record)]
    if not (outdated or misdated):
        return
    with transaction.atomic():
        _lock([*{*outdated, *misdated}])
        by_day = defaultdict(list)
        # Read again, since they may have been edited before they were locked.
        for pk, record in Citation.objects.filter(pk__in=misdated).values_list("pk", "record"):
            by_day[month_day_of(record)].append(pk)
        for month_day, ids in by_day.items():
            Citation.objects.filter(pk__in=ids).update(month_day=month_day)
        touch(Citation.objects.public().filter(pk__in=misdated).values_list("pk", flat=True))
        reload(outdated)


def credits_with_other_names(citation_ids: Sequence[int]) -> QuerySet[Credit]:
    """These works' credits to people whose profile adds names to the works' words."""
    return Credit.objects.filter(citation__in=bulk.listed(citation_ids)).exclude(
        person__other_keys=""
    )


def public_documents() -> Iterator[dict[int, Document]]:
    """What the index should hold, a part at a time."""
    return map(dict, _public_parts())


def _public_parts() -> Iterator[Iterator[tuple[int, Document]]]:
    rows = Citation.objects.public().values_list("pk", "record").iterator(_RECORDS_AT_ONCE)
    for records in map(dict, batched(rows, _RECORDS_AT_ONCE)):
        yield _documents(records, _additions(list(records)))


def _outdated(records: dict[int, Record]) -> list[int]:
    """Return the ids of the records whose words the index lacks, or holds otherwise."""
    stored = {pk: list(map(set, words)) for pk, words in engines.current().words(list(records))}
    return [
        pk
        for pk, text in _documents(records, _additions(list(records)))
        if stored.get(pk) != [set(text[column].split()) - {GAP} for column in Column]
    ]


def _documents(
    records: dict[int, Record], added: dict[int, Additions]
) -> Iterator[tuple[int, Document]]:
    public = [each.name for each in site_facets.public_fields()] if records else []
    return ((pk, document(record, added.get(pk), public)) for pk, record in records.items())


def _additions(ids: Sequence[int]) -> dict[int, Additions]:
    added: dict[int, Additions] = defaultdict(Additions)
    for chunk in batched(ids, _IDS_PER_STATEMENT):
        translations = (
            Translation.objects.public().filter(citation__in=bulk.listed(chunk)).order_by("pk")
        )
        for pk, title, abstract in translations.values_list("citation", "title", "abstract"):
            added[pk].titles.append(title)
            added[pk].abstracts.append(abstract)
        for pk, value in _identifiers(chunk):
            added[pk].identifiers.append(value)
        taggings = Tagging.objects.filter(
            citation__in=bulk.listed(chunk), tag__isnull=False
        ).order_by("pk")
        for pk, name in taggings.values_list("citation", "tag__name"):
            added[pk].tags.append(name)
        for credit in credits_with_other_names(chunk).select_related("person").order_by("pk"):
            added[credit.citation_id].names += credit.person.other_names
    for pk, names in subject_tree.names_by_work(ids).items():
        added[pk].subjects = names
    return added


def _identifiers(ids: Sequence[int]) -> Iterable[tuple[int, str]]:
    """Pair works with their sources' ids and former keys, and those of records merged into them."""
    # Asked apart, because PostgreSQL makes a join of these cost several times as much.
    merged = Citation.objects.filter(merged_into__in=bulk.listed(ids))
    work_of, found = dict(zip(ids, ids, strict=True)), set()
    for pk, kept, key in merged.values_list("pk", "merged_into", RecordKey()):
        work_of[pk] = kept
        found.add((kept, key))
    records = bulk.listed(work_of)
    given = SourceId.objects.public().filter(citation__in=records).values_list("citation", "value")
    former = Revision.objects.filter(citation__in=records, was_public=True)
    for pk, value in given.union(former.values_list("citation", RecordKey())):
        found.add((work_of[pk], value))
    return sorted((pk, value) for pk, value in found if value)


def _lock(ids: Sequence[int]) -> None:
    """Lock the citations with these ids.

    They are locked before the counter, as an edit takes them: the other order could deadlock.
    """
    if connection.features.has_select_for_update:
        rows = Citation.objects.select_for_update(no_key=True).order_by("pk")
        for chunk in batched(sorted(ids), _IDS_PER_STATEMENT):
            list(rows.filter(pk__in=bulk.listed(chunk)).values_list("pk"))


def _stamp(ids: Sequence[int], **changes: object) -> int:
    counter, _ = IndexCounter.objects.select_for_update().get_or_create(
        pk=1, defaults={"version": _latest_stamp}
    )
    counter.version += 1
    counter.save(update_fields=["version"])
    for chunk in batched(ids, _IDS_PER_STATEMENT):
        rows = Citation.objects.filter(pk__in=bulk.listed(chunk))
        rows.update(index_version=counter.version, **changes)
    return counter.version


def _latest_stamp() -> int:
    return int(Citation.objects.aggregate(latest=Max("index_version", default=0))["latest"])
