from collections.abc import Sequence
from datetime import timedelta

from celery import shared_task

from bibliography.duplicates.tasks import AFTER_IMPORT, any_published_from_import
from bibliography.likely_people import scanning
from escrutinio.jobs import enqueue
from escrutinio.jobs.table import unfinished
from moderation.models import Contribution

SCAN_KEY = "scan for likely people"


@shared_task
def scan_for_likely_people() -> None:
    scanning.scan()


def request_scan(delay: timedelta | None = None) -> None:
    enqueue(scan_for_likely_people, key=SCAN_KEY, delay=delay)


def is_scanning() -> bool:
    return unfinished(scan_for_likely_people).exists()


def scan_after_import(contributions: Sequence[Contribution]) -> None:
    """Ask for a scan if any of these works has just been published from an import."""
    if any_published_from_import(contributions):
        request_scan(AFTER_IMPORT)
