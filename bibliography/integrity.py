"""Citations, credits and tags against the ledger, and the search index against the citations."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from operator import attrgetter
from typing import Any

from django.db import connection
from django.db.models import Count, F, Q
from django.dispatch import receiver

from bibliography import citations, people, report_counts
from bibliography.bulk_edits import services as bulk_edits
from bibliography.bulk_edits import tasks as bulk_edit_tasks
from bibliography.field_uses import places, private
from bibliography.formats.language_guessing import detect_language
from bibliography.merging import works
from bibliography.models import (
    BulkEdit,
    Citation,
    Credit,
    FieldRun,
    IndexCounter,
    Person,
    Revision,
    Suggestion,
    Tagging,
    VariantKey,
    VariantSet,
)
from bibliography.models.bulk_edits import APPLIED_OUTCOMES, Outcome
from bibliography.person_profiles import storing as profiles
from bibliography.search import index
from bibliography.search.documents import GAP, Column
from bibliography.search.tasks import awaiting_refresh, awaiting_reindex
from bibliography.site_fields import applying
from bibliography.site_fields import services as site_fields
from bibliography.subjects import proposed
from bibliography.subjects.tasks import awaiting_update
from bibliography.variants.services import wanted_keys
from bibliography.worklists.tasks import is_finding_faults
from escrutinio.batching import batched
from escrutinio.integrity import Finding, register, repairs
from escrutinio.signals import restored
from moderation import kinds, ledger
from moderation.models import Contribution, State

CITATIONS_AT_ONCE = 1000
_DERIVED = (
    *("type", "year", "month_day", "language"),
    *("sort_title", "sort_author", "fingerprint", "faults"),
)
_derived = attrgetter(*_DERIVED)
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
def proposed_subjects() -> Iterator[Finding]:
    concerned = Q(subject_proposals__isnull=False) | Q(classifications__is_proposed=True)
    ids = Citation.objects.filter(concerned).values_list("pk", flat=True).distinct()
    wrong: set[int] = set()
    for some in batched(list(ids), CITATIONS_AT_ONCE):
        missing, lapsed = proposed.differences(some)
        wrong |= {*(work for work, _subject in missing), *lapsed.values()}
    yield "proposed-subjects", "Citations whose subjects differ from the proposals", sorted(wrong)


@register
def bulk_edit_progress() -> Iterator[Finding]:
    yield (
        "bulk-edit-unfinished",
        "Bulk edits that are under way, with no job to finish them",
        bulk_edits.under_way().exclude(pk__in=bulk_edit_tasks.queued()),
    )
    counted = BulkEdit.objects.alias(
        applied=Count("items", filter=Q(items__outcome__in=APPLIED_OUTCOMES)),
        undone=Count("items", filter=Q(items__outcome=Outcome.RESTORED)),
    )
    yield (
        "bulk-edit-counts",
        "Bulk edits whose counts differ from what became of their works",
        counted.exclude(changed=F("applied"), restored=F("undone")),
    )


@register
def merges() -> Iterator[Finding]:
    # Hiding a work is a decision on all of its records. These states were one record's alone.
    fallen = (State.PENDING, State.REJECTED, State.WITHDRAWN)
    stranded = ledger.standing_duplicates().filter(
        citation__merged_into__contribution__state__in=fallen
    )
    yield (
        "merged-into-nothing",
        "Citations that stand, but are merged into one that is pending, rejected or withdrawn",
        Citation.objects.filter(contribution__in=stranded.values("pk")),
    )


@register
def open_reports() -> Iterator[Finding]:
    counted = Counter(report_counts.counted().values_list("item__citation", flat=True))
    stored = dict(Citation.objects.filter(report_count__gt=0).values_list("pk", "report_count"))
    yield (
        "report-counts",
        "Citations whose count of open reports differs from the ledger's",
        [pk for pk in {*counted, *stored} if pk and counted[pk] != stored.get(pk, 0)],
    )


@register
def records() -> Iterator[Finding]:
    misdescribed, miscredited, awaiting = [], [], awaiting_refresh()
    is_examining = is_finding_faults()
    every = Citation.objects.iterator(CITATIONS_AT_ONCE)
    for some in batched(every, CITATIONS_AT_ONCE):
        credited = defaultdict(list)
        credits = Credit.objects.filter(citation__in=some, person__merged_into=None)
        for pk, role, position in credits.values_list("citation", "role", "position"):
            credited[pk].append((role, position))
        for citation in some:
            draft = citations.draft(citation.record)
            if citation.pk in awaiting:
                draft.month_day = citation.month_day
            if is_examining and citation.faults is None:
                draft.faults = None
            if _derived(citation) != _derived(draft):
                misdescribed.append(citation.pk)
            if sorted(credited[citation.pk]) != _places_to_credit(citation):
                miscredited.append(citation.pk)
    yield "citation-columns", "Citations whose columns differ from their record", misdescribed
    yield "credits", "Citations whose credits differ from their record or state", miscredited


@register
def detected_languages() -> Iterator[Finding]:
    read = Citation.objects.exclude(detected_language=None)
    rows = read.values_list("pk", "record", "detected_language").iterator(CITATIONS_AT_ONCE)
    yield (
        "detected-languages",
        "Citations whose detected language does not follow from their record",
        [pk for pk, record, stored in rows if stored != detect_language(record)],
    )


@register
def search_index() -> Iterator[Finding]:
    indexed, stale, awaiting = _indexed(), [], awaiting_refresh()
    queued = awaiting_update() | awaiting_reindex()
    # A field's words enter and leave the index as the job that applies its use reaches them.
    is_remapping = FieldRun.objects.exists()
    for documents in index.public_documents():
        for pk, document in documents.items():
            held = indexed.pop(pk, None)
            if held is not None and (pk in awaiting or pk in queued or is_remapping):
                continue
            if held != _digest(" ".join(document[each] for each in Column)):
                stale.append(pk)
    yield "index-stale", "Public citations that the search index lacks or has outdated", stale
    hiding = set(ledger.unfinished_hiding())
    works = Citation.objects.only("contribution").in_bulk(indexed)
    surplus = [pk for pk in indexed if pk not in works or works[pk].contribution_id not in hiding]
    yield "index-surplus", "Citations in the search index that are not public", surplus
    counted = IndexCounter.objects.values_list("version", flat=True).first() or 0
    yield (
        "index-counter",
        "Citations that the search index's change counter has missed",
        Citation.objects.filter(Q(index_version__gt=counted) | Q(is_public=True, index_version=0)),
    )


@register
def variant_keys() -> Iterator[Finding]:
    sets = VariantSet.objects.prefetch_related("keys").iterator(CITATIONS_AT_ONCE)
    yield (
        "variant-keys",
        "Sets of variant spellings whose keys differ from their spellings",
        [each.pk for each in sets if set(map(str, each.keys.all())) != set(wanted_keys(each))],
    )


@register
def name_keys() -> Iterator[Finding]:
    named = Person.objects.exclude(
        preferred_name="", variants="", preferred_key=None, other_keys=""
    )
    yield (
        "name-keys",
        "Authors whose name or keys differ from their preferred name and variants",
        [
            each.pk
            for each in named.iterator(CITATIONS_AT_ONCE)
            if any(getattr(each, name) != value for name, value in profiles.derived(each).items())
        ],
    )


@register
def private_fields() -> Iterator[Finding]:
    running = FieldRun.objects.values_list("field__name", flat=True)
    names, holding = {*private.private_names()} - {*running}, set()
    for rows in (
        Citation.objects.values_list("pk", "record"),
        Revision.objects.values_list("citation", "record"),
        Suggestion.objects.values_list("citation", "before"),
        Suggestion.objects.values_list("citation", "after"),
    ):
        holding |= {pk for pk, held in rows.iterator(CITATIONS_AT_ONCE) if places.find(held, names)}
    yield "private-fields", "Citations whose record or history holds a private field", [*holding]


@repairs("private-fields", whole_site=True)
def _scrub_private_fields(ids: list[int]) -> None:
    site_fields.apply_again(None, private.private_names())
    applying.finish()


@repairs("citation-state", "credits")
def _follow_the_ledger(ids: list[int]) -> None:
    ledger.lock_all([])
    approved = Q(contribution__state=State.APPROVED)
    for is_public, which in ((True, approved), (False, ~approved)):
        citations.set_public(list(Citation.objects.filter(which, pk__in=ids)), public=is_public)


@repairs("citation-columns")
def _derive_columns(ids: list[int]) -> None:
    ledger.lock_all([])
    for pk, record in Citation.objects.filter(pk__in=ids).values_list("pk", "record"):
        values = _derived(citations.draft(record))
        Citation.objects.filter(pk=pk).update(**dict(zip(_DERIVED, values, strict=True)))
    index.touch(ids)


@repairs("detected-languages")
def _forget_detected_languages(ids: list[int]) -> None:
    Citation.objects.filter(pk__in=ids).update(detected_language=None)


@repairs("tags")
def _attach_tags(ids: list[int]) -> None:
    ledger.lock_all([])
    taggings, kind = Tagging.objects.filter(pk__in=ids), kinds.named("tag")
    kind.publish(list(taggings.filter(contribution__state=State.APPROVED)))
    kind.retract(list(taggings.exclude(contribution__state=State.APPROVED)))


@repairs("merged-into-nothing")
def _undo_merges(ids: list[int]) -> None:
    """One step back along each chain. The check then finds whatever is still stranded."""
    targets = Citation.objects.filter(pk__in=ids).values("merged_into")
    for kept in Citation.objects.filter(pk__in=targets):
        for merge in works.in_force(kept):
            ledger.revoke(None, merge.contribution)


@repairs("report-counts")
def _count_reports(ids: list[int]) -> None:
    report_counts.recount_for(
        Citation.objects.filter(pk__in=ids).values_list("contribution", flat=True)
    )


@repairs("index-stale", "index-surplus", "index-counter", whole_site=True)
def _rebuild_index(ids: list[int]) -> None:
    index.rebuild()


@repairs("bulk-edit-unfinished")
def _queue_bulk_edits(ids: list[int]) -> None:
    for pk in ids:
        bulk_edit_tasks.queue(pk)


@repairs("variant-keys")
def _remake_variant_keys(ids: list[int]) -> None:
    ledger.lock_all([])
    VariantKey.objects.filter(variant_set__in=ids).delete()
    sets = VariantSet.objects.filter(pk__in=ids)
    keys = [VariantKey(variant_set=each, key=key) for each in sets for key in wanted_keys(each)]
    VariantKey.objects.bulk_create(keys, ignore_conflicts=True)


@repairs("name-keys")
def _remake_name_keys(ids: list[int]) -> None:
    ledger.lock_all([])
    for person in Person.objects.filter(pk__in=ids):
        Person.objects.filter(pk=person.pk).update(**profiles.derived(person))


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
