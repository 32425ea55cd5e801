"""The jobs of a bulk edit. Job rows store their names, which therefore never change."""

from datetime import timedelta

from celery import shared_task
from django.db import transaction
from django.utils import timezone

from bibliography.bulk_edits import running
from bibliography.models import BulkEdit, BulkEditItem
from bibliography.models.bulk_edits import DRAFT_STAGES
from escrutinio import turnstile
from escrutinio.jobs import Lane, enqueue, in_lane, table

# Then the rest is queued, so that other jobs get their turn.
SECONDS_PER_JOB = 10
KEEP_DRAFTS = timedelta(days=2)
_ITEMS_AT_ONCE = 10_000


@in_lane(Lane.PREVIEWS)
@shared_task
def run_bulk_edit(edit_id: int) -> None:
    """Preview, apply or undo an edit, as its stage calls for."""
    if running.run(edit_id, seconds=SECONDS_PER_JOB):
        queue(edit_id)


def queue(edit_id: int) -> None:
    enqueue(run_bulk_edit, key=f"bulk edit {edit_id}", edit_id=edit_id)


def queued() -> list[int]:
    """Return the ids of the edits that a job is at work on, or will be."""
    return list(table.unfinished(run_bulk_edit).values_list("kwargs__edit_id", flat=True))


@shared_task
def discard_stale_drafts() -> None:
    """Drop the previews that nobody applied."""
    old = BulkEdit.objects.filter(created_at__lt=timezone.now() - KEEP_DRAFTS)
    for pk in list(old.filter(stage__in=DRAFT_STAGES).values_list("pk", flat=True)):
        delete_draft(pk)


def delete_draft(edit_id: int) -> bool:
    """Delete an edit in short transactions, unless it has been started. Say whether it was."""
    draft = BulkEdit.objects.filter(pk=edit_id, stage__in=DRAFT_STAGES)
    with transaction.atomic():
        running.lock(edit_id)
        if not draft.update(matched=0):
            return False
    items = BulkEditItem.objects.filter(edit=edit_id).values("pk")
    while BulkEditItem.objects.filter(pk__in=items[:_ITEMS_AT_ONCE]).delete()[0]:
        turnstile.give_way()
    draft.delete()
    return True
