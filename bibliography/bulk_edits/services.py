"""Drafting, applying and undoing bulk edits. Pages, the API and commands all come through here.

An editor of None is the operator. An edit of a few works is done before a function returns, and a
larger one by a job. Each function that is given an edit brings that instance up to date.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography.bulk_edits import fields, operations, previews, running, tasks
from bibliography.bulk_edits.operations import Operation
from bibliography.bulk_edits.previews import Counts, counts, preview, skipped_items
from bibliography.bulk_edits.selection import criteria_at, criteria_in, works_matching
from bibliography.models import BulkEdit, BulkEditItem, Citation
from bibliography.models.bulk_edits import RUNNING_STAGES, Outcome, Stage, StopCause
from escrutinio import bulk, turnstile
from escrutinio.batching import batched
from moderation import ledger
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Member
from moderation.permissions import can_moderate

__all__ = [
    "counts",
    "criteria_at",
    "criteria_in",
    "discard",
    "finish",
    "prepare",
    "preview",
    "rehearse",
    "skipped_items",
    "start",
    "stop",
    "under_way",
    "undo",
    "works_matching",
]

# So many works are done within the request, unless that takes longer than the seconds.
AT_ONCE = 500
AT_ONCE_SECONDS = 3
_ITEMS_AT_ONCE = 5_000


def prepare(
    editor: Member | None,
    operation: Operation,
    work_ids: Iterable[int],
    *,
    values: Mapping[int, str] | None = None,
    where: str = "",
) -> BulkEdit:
    """Draft an edit of these works as they now are, and begin its preview. No work changes.

    `values` holds each work's own value, for an operation that takes one. `where` is the query
    string of the search that chose them.
    """
    _check_right(editor)
    edit, values = _draft(operation), values or {}
    if not (versions := _versions(work_ids)):
        raise Refusal(_("There are no works to edit."))
    edit.editor, edit.where = editor, where
    edit.save()
    for some in batched(versions.items(), _ITEMS_AT_ONCE):
        rows = [
            (edit.pk, pk, n, values.get(pk, ""), Outcome.UNSEEN.value, "", "") for pk, n in some
        ]
        columns = ("edit", "citation", "version", "value", "outcome", "skip_cause", "skip_detail")
        bulk.insert(BulkEditItem, columns, rows)
        turnstile.give_way()
    with transaction.atomic():
        edit.matched = len(versions)
        edit.save(update_fields=["matched"])
        tasks.queue(edit.pk)
    return _run_if_small(edit, edit.matched)


def rehearse(
    editor: Member | None, operation: Operation, work_ids: Collection[int]
) -> tuple[Counts, list[BulkEditItem]]:
    """Count what an edit would do, and list what it would skip, without writing anything."""
    _check_right(editor)
    edit = _draft(operation)
    versions = _versions(work_ids)
    edit.matched, outcomes, skipped = len(versions), Counter[str](), []
    for item in _examined(edit, versions):
        if item.outcome != Outcome.UNSEEN:
            outcomes[item.outcome] += 1
        if item.outcome == Outcome.SKIPPED:
            skipped.append(item)
    return previews.counts_of(edit, outcomes), skipped


def start(editor: Member | None, edit: BulkEdit, reason: str = "") -> BulkEdit:
    """Apply a draft, or resume an edit that was stopped. Asking twice does no harm."""
    reason = _checked_reason(reason)
    with transaction.atomic():
        _lock(editor, edit)
        is_same_editor = edit.editor == editor
        if is_same_editor and edit.stage in (Stage.APPLYING, Stage.APPLIED):
            return edit
        if not edit.can_start:
            raise Conflict(_("This edit has been applied or undone meanwhile."))
        _check_field_use(edit)
        edit.is_logged &= is_same_editor
        edit.editor, edit.reason = editor, reason or (edit.reason if is_same_editor else "")
        edit.started_at = edit.started_at or timezone.now()
        _begin(edit, Stage.APPLYING)
    return _run_if_small(edit, edit.items.count())


def undo(editor: Member | None, edit: BulkEdit, reason: str = "") -> BulkEdit:
    """Take an edit back, even one that is still running.

    Asked again later, it tries the works that it skipped.
    """
    reason = _checked_reason(reason)
    with transaction.atomic():
        _lock(editor, edit)
        if edit.stage == Stage.UNDOING:
            return edit
        if edit.is_draft:
            raise Conflict(_("This edit has not been applied."))
        if edit.stage == Stage.UNDONE and not edit.can_undo:
            raise Conflict(_("This edit has been undone already."))
        _check_field_use(edit)
        again = edit.items.filter(outcome=Outcome.NOT_RESTORED)
        again.update(outcome=Outcome.CHANGED, skip_cause="", skip_detail="")
        # Whoever goes on with their own undo keeps its line in the log, and its reason.
        is_continued = edit.undone_at is not None and edit.undone_by == editor
        edit.is_logged &= is_continued
        edit.undo_reason = reason or (edit.undo_reason if is_continued else "")
        edit.undone_by, edit.undone_at = editor, timezone.now()
        _begin(edit, Stage.UNDOING)
    return _run_if_small(edit, edit.changed - edit.restored)


@transaction.atomic
def stop(editor: Member | None, edit: BulkEdit) -> BulkEdit:
    """Halt a running edit or undo. What it has done stays, and it can be resumed or undone."""
    _lock(editor, edit)
    if edit.is_running:
        edit.stage, edit.stop_cause = Stage.STOPPED, StopCause.ASKED
        edit.save()
    elif edit.stage != Stage.STOPPED:
        raise Conflict(_("This edit is not running."))
    return edit


def discard(editor: Member | None, edit: BulkEdit) -> None:
    """Delete a draft."""
    _check_right(editor)
    if not tasks.delete_draft(edit.pk) and BulkEdit.objects.filter(pk=edit.pk).exists():
        raise Conflict(_("This edit has been applied or undone meanwhile."))


def finish(edit: BulkEdit, after_chunk: Callable[[], None] = lambda: None) -> BulkEdit:
    """Do all that an edit's job has left to do, here and now."""
    running.run(edit.pk, after_chunk=after_chunk)
    edit.refresh_from_db()
    return edit


def under_way() -> QuerySet[BulkEdit]:
    """Return the edits that are being applied or undone, oldest first."""
    return BulkEdit.objects.filter(stage__in=RUNNING_STAGES).order_by("pk")


def _draft(operation: Operation) -> BulkEdit:
    operation = operation.checked()
    return BulkEdit(operation=operation.as_json(), is_private=operation.is_private())


def _versions(work_ids: Iterable[int]) -> dict[int, int]:
    """Return the version of each of these works that exists, in the order of their ids."""
    found: dict[int, int] = {}
    for ids in batched(sorted(set(work_ids)), _ITEMS_AT_ONCE):
        works = Citation.objects.filter(pk__in=bulk.listed(ids)).order_by("pk")
        found.update(works.values_list("pk", "version"))
    return found


def _examined(edit: BulkEdit, versions: Mapping[int, int]) -> Iterator[BulkEditItem]:
    for some in batched(versions.items(), running.CHUNK):
        items = [BulkEditItem(citation_id=pk, version=version) for pk, version in some]
        running.load_works(items)
        while items:
            done = len(running.examine(edit, items))
            yield from items[:done]
            items = items[done:]


def _check_right(editor: Member | None) -> None:
    if editor and not can_moderate(ledger.reload_member(editor)):
        raise NotAllowed(_("Only moderators edit."))


def _checked_reason(reason: str) -> str:
    fields.check_storable(reason)
    return ledger.checked_reason(reason)


def _check_field_use(edit: BulkEdit) -> None:
    if operations.of(edit).is_private() != edit.is_private:
        raise Conflict(str(StopCause.FIELD_USE.label))


def _lock(editor: Member | None, edit: BulkEdit) -> None:
    """Take the turn, check the right, and bring the edit up to date."""
    is_there = running.lock(edit.pk) is not None
    _check_right(editor)
    if not is_there:
        raise Conflict(_("This draft has been discarded."))
    edit.refresh_from_db()


def _begin(edit: BulkEdit, stage: Stage) -> None:
    edit.stage, edit.stop_cause = stage, ""
    edit.save()
    # Queued even if the caller goes on to do the work itself, since it may be killed.
    tasks.queue(edit.pk)


def _run_if_small(edit: BulkEdit, count: int) -> BulkEdit:
    if count <= AT_ONCE:
        running.run(edit.pk, seconds=AT_ONCE_SECONDS)
        edit.refresh_from_db()
    return edit
