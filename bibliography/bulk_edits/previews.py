"""What a bulk edit would do or has done: its counts, its differences and the works it skipped.

The differences may hold private values, so all of this is for moderators.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.core.paginator import Page, Paginator
from django.db.models import Count, QuerySet

from bibliography.bulk_edits import operations, running
from bibliography.bulk_edits.changers import Changer
from bibliography.bulk_edits.errors import Skip
from bibliography.changes import FieldChange
from bibliography.models import BulkEdit, BulkEditItem, Citation
from bibliography.models.bulk_edits import APPLIED_OUTCOMES, Outcome, Stage

PAGE_SIZE = 20


@dataclass(frozen=True)
class Counts:
    """How many works have each outcome. Those from `unseen` to `changed` add up to `matched`."""

    matched: int
    # Not examined yet.
    unseen: int
    # Examined, and waiting to be changed.
    planned: int
    unchanged: int
    skipped: int
    # It includes those that were restored since.
    changed: int
    restored: int
    # Skipped by the undo.
    not_restored: int
    # How far the present stage has come, from 0 to 100.
    percent: int


@dataclass(frozen=True)
class Difference:
    work: Citation
    # Empty if, since the preview, the work has come to need no change or to be skipped.
    rows: list[FieldChange]
    outcome: str


@dataclass(frozen=True)
class Preview:
    counts: Counts
    differences: list[Difference]
    # Of the items behind the differences, for its numbers and links.
    page: "Page[BulkEditItem]"


def counts(edit: BulkEdit) -> Counts:
    found = Counter(dict(edit.items.values_list("outcome").annotate(Count("citation"))))
    return counts_of(edit, found)


def counts_of(edit: BulkEdit, outcomes: Mapping[str, int]) -> Counts:
    """Return an edit's counts, given how many of its items have each outcome."""
    found = Counter(outcomes)
    changed = sum(found[each] for each in APPLIED_OUTCOMES)
    left, total = {
        Stage.PREVIEWING.value: (found[Outcome.UNSEEN], edit.matched),
        Stage.APPLYING.value: (found[Outcome.UNSEEN] + found[Outcome.PLANNED], found.total()),
        Stage.UNDOING.value: (found[Outcome.CHANGED], changed),
    }.get(edit.stage, (0, 0))
    return Counts(
        matched=edit.matched,
        unseen=found[Outcome.UNSEEN],
        planned=found[Outcome.PLANNED],
        unchanged=max(0, edit.matched - found.total()),
        skipped=found[Outcome.SKIPPED],
        changed=changed,
        restored=found[Outcome.RESTORED],
        not_restored=found[Outcome.NOT_RESTORED],
        percent=100 * (total - left) // total if total else 100,
    )


def preview(edit: BulkEdit, page: int | str | None = 1) -> Preview:
    """Return the counts, and a page of what a draft would change or a started edit has changed."""
    shown = Paginator(changed_items(edit), PAGE_SIZE).get_page(page)
    return Preview(counts(edit), differences(edit, list(shown)), shown)


def changed_items(edit: BulkEdit) -> QuerySet[BulkEditItem]:
    """Return the items that a draft would change, or that a started edit has changed."""
    outcomes = [Outcome.PLANNED] if edit.is_draft else APPLIED_OUTCOMES
    return edit.items.filter(outcome__in=outcomes).order_by("citation_id")


def skipped_items(edit: BulkEdit, *, by_undo: bool = False) -> QuerySet[BulkEditItem]:
    """Return the items that the edit, or its undo, skipped. Each has a `why_skipped`."""
    skipped = edit.items.filter(outcome=Outcome.NOT_RESTORED if by_undo else Outcome.SKIPPED)
    return skipped.select_related("citation").order_by("citation_id")


def differences(edit: BulkEdit, items: Sequence[BulkEditItem]) -> list[Difference]:
    """Show the change to each of some of `changed_items`."""
    running.load_works(items)
    changer = operations.of(edit).changer(items, is_private=edit.is_private)
    return [Difference(item.citation, _rows(changer, item), item.outcome) for item in items]


def _rows(changer: Changer, item: BulkEditItem) -> list[FieldChange]:
    if item.outcome in APPLIED_OUTCOMES:
        return changer.applied_rows(item)
    try:
        plan = changer.plan(item) if item.citation.version == item.version else None
    except Skip:
        return []
    return [] if plan is None else changer.planned_rows(item, plan)
