"""Taking a bulk edit forward, one chunk of works at a time.

A chunk's changes and its items' outcomes are saved in one transaction, under the deciders' turn.
So the work may be killed, repeated, or done by two processes at once, and each work changes once.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.db import transaction

from bibliography.bulk_edits import operations
from bibliography.bulk_edits.errors import Skip
from bibliography.models import BulkEdit, BulkEditItem, Citation
from bibliography.models.bulk_edits import Outcome, SkipCause, Stage, StopCause
from escrutinio import bulk, turnstile
from moderation import ledger
from moderation.models import Action, LogEntry
from moderation.permissions import can_moderate

CHUNK = 250
# A chunk ends early after this much planning, so that huge records keep no writer waiting.
PLANNING_SECONDS = 0.15

_AFTER: dict[str, Stage] = {
    Stage.PREVIEWING: Stage.READY,
    Stage.APPLYING: Stage.APPLIED,
    Stage.UNDOING: Stage.UNDONE,
}
_COLUMNS = ("outcome", "skip_cause", "skip_detail", "receipt")


def run(
    edit_id: int, *, seconds: float | None = None, after_chunk: Callable[[], None] = lambda: None
) -> bool:
    """Work on an edit until it rests, or for about so many seconds. Say whether more is left."""
    began = time.monotonic()
    while advance(edit_id):
        after_chunk()
        if seconds is not None and time.monotonic() - began > seconds:
            return True
        turnstile.give_way()
    return False


def advance(edit_id: int) -> bool:
    """Do an edit's next chunk, whatever its stage, and say whether there may be another."""
    edit = BulkEdit.objects.filter(pk=edit_id, matched__gt=0).first()
    if edit is None or not edit.is_busy:
        return False
    # Works are first examined with no lock held, which weeds out those that a pattern is slow on.
    looks_ahead = edit.stage == Stage.PREVIEWING or (
        edit.stage == Stage.APPLYING and not edit.items.filter(outcome=Outcome.PLANNED).exists()
    )
    return (looks_ahead and _preview_chunk(edit)) or _change_chunk(edit_id)


def lock(edit_id: int) -> BulkEdit | None:
    """Wait for the deciders' turn, which guards every edit, and return the edit as it then is."""
    ledger.lock_all([])
    return BulkEdit.objects.select_related("editor", "undone_by").filter(pk=edit_id).first()


def examine(edit: BulkEdit, items: Sequence[BulkEditItem]) -> list[BulkEditItem]:
    """Work out what would become of the first items, and return those. Nothing is saved.

    Each is then planned or skipped, or is still unseen because its work needs no change.
    """
    changer = operations.of(edit).changer(items, is_private=edit.is_private)
    seen = []
    for item, plan in _planned(items, changer.plan, is_undo=False):
        if plan is not None:
            item.outcome = Outcome.PLANNED
        seen.append(item)
    return seen


def load_works(items: Sequence[BulkEditItem]) -> None:
    works = Citation.objects.filter(pk__in=bulk.listed([item.citation_id for item in items]))
    by_id = {work.pk: work for work in works}
    for item in items:
        item.citation = by_id[item.citation_id]


def _next_items(edit: BulkEdit, outcome: Outcome) -> list[BulkEditItem]:
    return list(edit.items.filter(outcome=outcome).order_by("citation_id")[:CHUNK])


def _preview_chunk(edit: BulkEdit) -> bool:
    """Examine the next unseen works, and say whether there were any."""
    if not (items := _next_items(edit, Outcome.UNSEEN)):
        return False
    load_works(items)
    seen = examine(edit, items)
    with transaction.atomic():
        lock(edit.pk)
        # Another process may have got further with them meanwhile.
        rows = BulkEditItem.objects.filter(pk__in=bulk.ids_of(seen)).values_list("pk", "outcome")
        unseen = {pk for pk, outcome in rows if outcome == Outcome.UNSEEN}
        _save([item for item in seen if item.pk in unseen], needless=Outcome.UNSEEN)
    return True


@transaction.atomic
def _change_chunk(edit_id: int) -> bool:
    """Apply or undo one chunk, or else end the edit's stage. Say whether there may be more."""
    edit = lock(edit_id)
    if edit is None or not (edit.is_busy and edit.matched):
        return False
    is_undo = edit.stage == Stage.UNDOING
    items = _next_items(edit, Outcome.CHANGED if is_undo else Outcome.PLANNED)
    if edit.stage == Stage.PREVIEWING or not items:
        if not is_undo and edit.items.filter(outcome=Outcome.UNSEEN).exists():
            return True
        edit.stage = _AFTER[edit.stage]
    elif cause := _why_stop(edit):
        edit.stage, edit.stop_cause = Stage.STOPPED, cause
    else:
        _lock_works(items)
        count = _undo(edit, items) if is_undo else _apply(edit, items)
        if count and not edit.is_logged:
            _log(edit)
    edit.save()
    return edit.is_running


def _why_stop(edit: BulkEdit) -> StopCause | None:
    actor = edit.undone_by if edit.stage == Stage.UNDOING else edit.editor
    if actor and not can_moderate(actor):
        return StopCause.NO_RIGHT
    return StopCause.FIELD_USE if operations.of(edit).is_private() != edit.is_private else None


def _lock_works(items: Sequence[BulkEditItem]) -> None:
    """Lock the items' works as a single edit does, and load them as they then are."""
    works = Citation.objects.filter(pk__in=bulk.listed([item.citation_id for item in items]))
    locked = {
        each.pk: each for each in ledger.lock_ids(works.values_list("contribution", flat=True))
    }
    load_works(items)
    for item in items:
        item.citation.contribution = locked[item.citation.contribution_id]


def _apply(edit: BulkEdit, items: Sequence[BulkEditItem]) -> int:
    changer = operations.of(edit).changer(items, is_private=edit.is_private)
    seen = list(_planned(items, changer.plan, is_undo=False))
    plans = {item.citation_id: plan for item, plan in seen if plan is not None}
    receipts = changer.apply(edit, plans) if plans else {}
    for item, plan in seen:
        if plan is not None:
            item.outcome, item.receipt = Outcome.CHANGED, receipts[item.citation_id]
    _save([item for item, _plan in seen], needless=Outcome.PLANNED)
    edit.changed += len(plans)
    return len(plans)


def _undo(edit: BulkEdit, items: Sequence[BulkEditItem]) -> int:
    changer = operations.of(edit).changer(items, is_private=edit.is_private)
    seen = list(_planned(items, changer.plan_undo, is_undo=True))
    plans = {item.citation_id: plan for item, plan in seen if plan is not None}
    if plans:
        changer.undo(edit, plans)
    for item, plan in seen:
        if plan is not None:
            item.outcome, item.skip_cause = Outcome.RESTORED, ""
    _save([item for item, _plan in seen])
    edit.restored += len(plans)
    return len(plans)


def _planned(
    items: Sequence[BulkEditItem], plan: Callable[[BulkEditItem], Any], *, is_undo: bool
) -> Iterator[tuple[BulkEditItem, Any]]:
    """Yield as many items as there is time for, with their plans. The skipped are marked so."""
    deadline = time.thread_time() + PLANNING_SECONDS
    for item in items:
        try:
            _check_work(item, is_undo=is_undo)
            result = plan(item)
        except Skip as skip:
            item.outcome = Outcome.NOT_RESTORED if is_undo else Outcome.SKIPPED
            item.skip_cause, item.skip_detail, result = skip.cause, skip.detail, None
        yield item, result
        if time.thread_time() > deadline:
            return


def _check_work(item: BulkEditItem, *, is_undo: bool) -> None:
    work = item.citation
    if work.merged_into_id:
        raise Skip(SkipCause.MERGED)
    if not work.is_public:
        raise Skip(SkipCause.NOT_PUBLIC)
    if not is_undo and work.version != item.version:
        raise Skip(SkipCause.EDITED)


def _save(items: Sequence[BulkEditItem], *, needless: Outcome | None = None) -> None:
    """Save the items. Those whose outcome is still `needless` needed no change, and are deleted."""
    bulk.delete(BulkEditItem, "id", [item.pk for item in items if item.outcome == needless])
    bulk.save([item for item in items if item.outcome != needless], _COLUMNS)


def _log(edit: BulkEdit) -> None:
    """Enter the run in the log, with its first change. `log_notes` words it."""
    if edit.stage == Stage.UNDOING:
        entry = LogEntry(actor=edit.undone_by, action=Action.UNDONE, reason=edit.undo_reason)
    else:
        entry = LogEntry(actor=edit.editor, action=Action.EDITED, reason=edit.reason)
    entry.details = {"bulk_edit": edit.pk}
    entry.save()
    edit.is_logged = True
