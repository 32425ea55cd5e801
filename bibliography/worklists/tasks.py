"""Filling the columns that the worklists read, where an edit does not fill them itself."""

from collections import defaultdict
from collections.abc import Callable

from celery import shared_task
from django.db import transaction
from django.db.models import QuerySet

from bibliography import faults
from bibliography.formats import Record
from bibliography.formats.language_guessing import detect_language
from bibliography.models import Citation
from bibliography.search import index
from escrutinio import turnstile
from escrutinio.batching import batched
from escrutinio.jobs import enqueue, table

CHUNK = 500
# Then the rest is queued, so other jobs get their turn.
WORKS_PER_JOB = 10_000


@shared_task
def find_faults() -> None:
    """Examine the works that were stored before an upgrade. A migration queues it by this name."""
    unexamined = Citation.objects.filter(faults=None)
    _fill(unexamined, "faults", faults.bits_of, is_searched=True)
    if unexamined.exists():
        enqueue(find_faults, key="find faults")


def is_finding_faults() -> bool:
    return table.unfinished(find_faults).exists()


@shared_task
def detect_languages() -> None:
    _fill(awaiting_detection(), "detected_language", detect_language)
    request_detection()


def awaiting_detection() -> QuerySet[Citation]:
    return Citation.objects.public().filter(language="", detected_language=None)


def request_detection() -> int:
    """Have the languages of new and edited works detected, and return how many works wait."""
    if waiting := awaiting_detection().count():
        enqueue(detect_languages, key="detect languages")
    return waiting


def _fill(
    works: QuerySet[Citation],
    column: str,
    derive: Callable[[Record], object],
    *,
    is_searched: bool = False,
) -> None:
    """Derive a column for the first of some works. One edited meanwhile is passed over."""
    for ids in batched(list(works.values_list("pk", flat=True)[:WORKS_PER_JOB]), CHUNK):
        rows = Citation.objects.filter(pk__in=ids).order_by("pk")
        read = rows.values_list("pk", "version", "record")
        derived = {(pk, version): derive(record) for pk, version, record in read}
        with transaction.atomic():
            alike = defaultdict(list)
            for pk, version in rows.select_for_update(no_key=True).values_list("pk", "version"):
                if (pk, version) in derived:
                    alike[derived[pk, version]].append(pk)
            for value, some in alike.items():
                Citation.objects.filter(pk__in=some).update(**{column: value})
            if is_searched:
                index.touch(pk for value, some in alike.items() if value for pk in some)
        turnstile.give_way()
