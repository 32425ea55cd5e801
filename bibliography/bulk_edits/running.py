"""Taking a bulk edit forward, one chunk of works at a time.

A chunk's changes and its items' outcomes are saved in one transaction, under the deciders' turn.
So the work may be killed, repeated, or done by two processes at once, and each work changes once.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any, TypeAlias

from django.db import transaction

from bibliography.bulk_edits import operations
from bibliography.bulk_edits.changers import Changer
from bibliography.bulk_edits.errors import Skip
from bibliography.models import BulkEdit, BulkEditItem, Citation
from bibliography.models.bulk_edits import Outcome, SkipCause, Stage, StopCause
from escrutinio import bulk, turnstile
from moderation import ledger
from moderation.models import Action, LogEntry
from moderation.permissions import can_moderate

CHUNK = 400
# Costly changes, and slow machines, get smaller chunks, which take about this long.
SMALLEST_CHUNK = 100
CHUNK_SECONDS = 0.5
# A chunk ends early after this much planning, so that huge records keep no writer waiting.
PLANNING_SECONDS = 0.1

# An item and its plan, which is None if it is skipped or needs no change.
Step: TypeAlias = tuple[BulkEditItem, Any]

# The items that each stage works through, and the stage that follows it.
_WAITING: dict[str, tuple[Outcome, ...]] = {
    Stage.PREVIEWING: (Outcome.UNSEEN,),
    Stage.APPLYING: (Outcome.PLANNED, Outcome.UNSEEN),
    Stage.UNDOING: (Outcome.CHANGED,),
}
_AFTER: dict[str, Stage] = {
    Stage.PREVIEWING: Stage.READY,
    Stage.APPLYING: Stage.APPLIED,
    Stage.UNDOING: Stage.UNDONE,
}
# While these stay the same, so does all of a work that an edit reads.
_STANDING = ("pk", "version", "index_version", "is_public", "merged_into_id")
_COLUMNS = ("outcome", "skip_cause", "skip_detail", "receipt")


def run(
    edit_id: int, *, seconds: float | None = None, after_chunk: Callable[[], None] = lambda: None
) -> bool:
    """Work on an edit until it rests, or for about so many seconds. Say whether more is left."""
    began, size = time.monotonic(), min(CHUNK, SMALLEST_CHUNK)
    while True:
        chunk_began = time.monotonic()
        if not advance(edit_id, size):
            return False
        fitting = int(size * CHUNK_SECONDS / max(time.monotonic() - chunk_began, 0.001))
        size = min(CHUNK, max(SMALLEST_CHUNK, fitting))
        after_chunk()
        if seconds is not None and time.monotonic() - began > seconds:
            return True
        turnstile.give_way()


def advance(edit_id: int, size: int) -> bool:
    """Do an edit's next chunk, or else end its stage. Say whether there may be more to do."""
    earlier = BulkEdit.objects.filter(pk=edit_id, matched__gt=0).first()
    if earlier is None or not earlier.is_busy:
        return False
    # Works are examined before the lock is taken, so that a slow pattern keeps no writer waiting.
    items = _next_items(earlier, size)
    outcomes = {item.pk: item.outcome for item in items}
    load_works(items)
    steps = [] if earlier.stage == Stage.UNDOING else examine(earlier, items)
    with transaction.atomic():
        edit = lock(edit_id)
        if edit is None or not edit.matched:
            return False
        # Another process, or a moderator, may have got further meanwhile.
        rows = BulkEditItem.objects.filter(pk__in=bulk.listed(outcomes))
        if edit.stage == earlier.stage and outcomes == dict(rows.values_list("pk", "outcome")):
            _write(edit, items, steps)
            edit.save()
    return edit.is_busy


def lock(edit_id: int) -> BulkEdit | None:
    """Wait for the deciders' turn, which guards every edit, and return the edit as it then is."""
    ledger.lock_all([])
    return BulkEdit.objects.select_related("editor", "undone_by").filter(pk=edit_id).first()


def examine(edit: BulkEdit, items: Sequence[BulkEditItem]) -> list[Step]:
    """Plan as many of the items as there is time for, and set their outcomes. Nothing is saved."""
    steps = list(_planned(items, _changer(edit, items).plan, is_undo=False))
    for item, plan in steps:
        if item.outcome != Outcome.SKIPPED:
            item.outcome = Outcome.UNSEEN if plan is None else Outcome.PLANNED
    return steps


def load_works(items: Sequence[BulkEditItem]) -> None:
    works = Citation.objects.filter(pk__in=bulk.listed([item.citation_id for item in items]))
    by_id = {work.pk: work for work in works}
    for item in items:
        item.citation = by_id[item.citation_id]


def _changer(edit: BulkEdit, items: Sequence[BulkEditItem]) -> Changer:
    return operations.of(edit).changer(items, is_private=edit.is_private)


def _next_items(edit: BulkEdit, size: int) -> list[BulkEditItem]:
    for outcome in _WAITING[edit.stage]:
        if items := list(edit.items.filter(outcome=outcome).order_by("citation_id")[:size]):
            return items
    return []


def _write(edit: BulkEdit, items: Sequence[BulkEditItem], steps: Sequence[Step]) -> None:
    """Do what the locked edit's stage calls for with its next items, which `steps` are plans of."""
    if not items:
        # A second undo may have put some back in line.
        edit.stage = edit.stage if _next_items(edit, 1) else _AFTER[edit.stage]
    elif edit.stage == Stage.PREVIEWING:
        _save([item for item, _plan in steps])
    elif cause := _why_stop(edit):
        edit.stage, edit.stop_cause = Stage.STOPPED, cause
    else:
        count = _undo(edit, items) if edit.stage == Stage.UNDOING else _apply(edit, steps)
        if count and not edit.is_logged:
            _log(edit)


def _why_stop(edit: BulkEdit) -> StopCause | None:
    actor = edit.undone_by if edit.stage == Stage.UNDOING else edit.editor
    if actor and not can_moderate(actor):
        return StopCause.NO_RIGHT
    return StopCause.FIELD_USE if operations.of(edit).is_private() != edit.is_private else None


def _lock_works(items: Sequence[BulkEditItem]) -> None:
    """Lock the items' works as a single edit does, and load again any that have changed."""
    locked = {each.pk: each for each in ledger.lock_ids(i.citation.contribution_id for i in items)}
    works = Citation.objects.filter(pk__in=bulk.listed([item.citation_id for item in items]))
    now = set(works.values_list(*_STANDING))
    load_works([item for item in items if attrgetter(*_STANDING)(item.citation) not in now])
    for item in items:
        item.citation.contribution = locked[item.citation.contribution_id]


def _apply(edit: BulkEdit, steps: Sequence[Step]) -> int:
    earlier = {item.citation_id: plan for item, plan in steps if plan is not None}
    items = [item for item, plan in steps if plan is not None]
    _lock_works(items)
    changer, plans = _changer(edit, items), {}

    def confirm(item: BulkEditItem) -> Any:
        return changer.confirm(item, earlier[item.citation_id])

    for item, plan in _planned(items, confirm, is_undo=False):
        if plan is not None:
            plans[item.citation_id] = plan
        elif item.outcome != Outcome.SKIPPED:
            item.outcome = Outcome.UNSEEN
    receipts = changer.apply(edit, plans) if plans else {}
    for item in items:
        if item.citation_id in plans:
            item.outcome, item.receipt = Outcome.CHANGED, receipts[item.citation_id]
    _save([item for item, _plan in steps])
    edit.changed += len(plans)
    return len(plans)


def _undo(edit: BulkEdit, items: Sequence[BulkEditItem]) -> int:
    _lock_works(items)
    changer = _changer(edit, items)
    steps = list(
        _planned(items, changer.plan_undo, is_undo=True, merged_too=changer.follows_merges)
    )
    plans = {item.citation_id: plan for item, plan in steps if plan is not None}
    if plans:
        changer.undo(edit, plans)
    for item, plan in steps:
        if plan is not None:
            item.outcome = Outcome.RESTORED
    _save([item for item, _plan in steps])
    edit.restored += len(plans)
    return len(plans)


def _planned(
    items: Sequence[BulkEditItem],
    plan: Callable[[BulkEditItem], Any],
    *,
    is_undo: bool,
    merged_too: bool = False,
) -> Iterator[Step]:
    """Yield as many items as there is time for, with their plans. The skipped are marked so."""
    deadline = time.thread_time() + PLANNING_SECONDS
    for item in items:
        try:
            if not (merged_too and item.citation.merged_into_id):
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


def _save(items: Sequence[BulkEditItem]) -> None:
    """Save examined items. One that is left as unseen needed no change, and is deleted."""
    bulk.delete(BulkEditItem, "id", [item.pk for item in items if item.outcome == Outcome.UNSEEN])
    bulk.save([item for item in items if item.outcome != Outcome.UNSEEN], _COLUMNS)


def _log(edit: BulkEdit) -> None:
    """Enter the run in the log, with its first change. `log_notes` words it."""
    if edit.stage == Stage.UNDOING:
        entry = LogEntry(actor=edit.undone_by, action=Action.UNDONE, reason=edit.undo_reason)
        entry.details["was"] = Stage.APPLIED
    else:
        entry = LogEntry(actor=edit.editor, action=Action.EDITED, reason=edit.reason)
    entry.details["bulk_edit"] = edit.pk
    entry.save()
    edit.is_logged = True
