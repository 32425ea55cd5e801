from collections.abc import Sequence
from datetime import timedelta

from celery import shared_task
from django.db import transaction

from bibliography.duplicates import likely, pairs
from bibliography.models import Citation
from escrutinio import turnstile
from escrutinio.jobs import enqueue
from escrutinio.jobs.table import unfinished
from moderation.models import Contribution, State

# Lets one scan serve all the chunks of an import.
AFTER_IMPORT = timedelta(minutes=2)

SCAN_KEY = "scan for duplicates"
REMAKE_KEY = "remake the likeness keys"
CHUNK = 250
# Then the rest is queued, so other jobs get their turn and an interruption costs little.
CHUNKS_PER_JOB = 20


@shared_task
def scan_for_duplicates() -> None:
    pairs.scan()


@shared_task
def remake_likeness_keys(after: int = 0) -> None:
    """Remake the keys of the citations whose ids are above `after`, and then scan.

    A migration queues it, by this name and under `REMAKE_KEY`.
    """
    for _ in range(CHUNKS_PER_JOB):
        with transaction.atomic():
            rest = Citation.objects.select_for_update(no_key=True).filter(pk__gt=after)
            some = list(rest.order_by("pk")[:CHUNK])
            likely.update(some)
        if not some:
            request_scan()
            return
        after = some[-1].pk
        turnstile.give_way()
    enqueue(remake_likeness_keys, key=REMAKE_KEY, after=after)


def request_scan(delay: timedelta | None = None) -> None:
    enqueue(scan_for_duplicates, key=SCAN_KEY, delay=delay)


def is_scanning() -> bool:
    return unfinished(scan_for_duplicates).exists()


def any_published_from_import(contributions: Sequence[Contribution]) -> bool:
    return any(each.batch_id and each.state == State.APPROVED for each in contributions)


def scan_after_import(contributions: Sequence[Contribution]) -> None:
    """Ask for a scan if any of these has just been published from an import."""
    if any_published_from_import(contributions):
        request_scan(AFTER_IMPORT)
