"""Indexing many works again, while the site goes on answering from the index."""

import logging
from collections.abc import Iterable

from celery import shared_task

from bibliography.models import Citation
from bibliography.search import index
from escrutinio import turnstile
from escrutinio.batching import batched
from escrutinio.jobs import enqueue, table

logger = logging.getLogger("escrutinio.search")

CHUNK = 250
# Then the rest is queued, so other jobs get their turn and an interruption costs little.
CHUNKS_PER_JOB = 20
REFRESH_KEY = "refresh the search index"


@shared_task
def refresh_index(after: int, last: int) -> None:
    """Refresh the citations whose ids are above `after` and at most `last`.

    A migration queues it, by this name and under `REFRESH_KEY`.
    """
    rows = Citation.objects.filter(pk__lte=last).only("record", "is_public", "month_day")
    for _ in range(CHUNKS_PER_JOB):
        some = list(rows.filter(pk__gt=after).order_by("pk")[:CHUNK])
        if not some:
            logger.info("The search index is up to date.")
            return
        index.refresh(some)
        after = some[-1].pk
        turnstile.give_way()
    logger.info("The search index is refreshed as far as citation %d of %d.", after, last)
    enqueue(refresh_index, key=REFRESH_KEY, after=after, last=last)


def reindex(citation_ids: Iterable[int]) -> None:
    """Index these works again: one chunk now, and any others in jobs."""
    chunks = batched(sorted(set(citation_ids)), CHUNK)
    if first := next(chunks, None):
        index.reload(first)
    for chunk in chunks:
        enqueue(reindex_chunk, works=list(chunk))


@shared_task
def reindex_chunk(works: list[int]) -> None:
    index.reload(works)
    turnstile.give_way()


def awaiting_reindex() -> set[int]:
    """Return the ids of the works that `reindex` has left to a job."""
    left = table.unfinished(reindex_chunk).values_list("kwargs", flat=True)
    return {work for each in left for work in each["works"]}


def awaiting_refresh() -> range:
    """Return the ids of the citations that an unfinished refresh may not have reached."""
    left = list(table.unfinished(refresh_index).values_list("kwargs", flat=True))
    if not left:
        return range(0)
    return range(min(each["after"] for each in left) + 1, max(each["last"] for each in left) + 1)
