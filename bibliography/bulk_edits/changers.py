"""How a chunk of works is changed and changed back: their records, or their private values."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from bibliography import citations, history
from bibliography.bulk_edits import fields
from bibliography.bulk_edits.errors import Skip
from bibliography.changes import Change, FieldChange
from bibliography.field_uses import places, private
from bibliography.formats import Record, records
from bibliography.formats.text import paragraphs
from bibliography.models import BulkEdit, BulkEditItem, Citation, Revision
from bibliography.models.bulk_edits import SkipCause
from bibliography.models.citations import RecordKey
from bibliography.models.revisions import Cause
from moderation import ledger

# Given a record and the value for that work, it returns the record as it should be.
Rewrite: TypeAlias = Callable[[Record, str], Record]


class Changer(ABC):
    """Changes one chunk of works. Each item has its `citation` loaded, and locked for a write.

    A *plan* is what `plan` returned for a work, and a *receipt* what `apply` did. Both go by the
    work's id.
    """

    # Whether it can undo its change to a work that has since been merged into another.
    follows_merges = False

    def __init__(self, items: Sequence[BulkEditItem]) -> None:
        self.items = items
        self.ids = [item.citation_id for item in items]

    @abstractmethod
    def plan(self, item: BulkEditItem) -> Any:
        """Work out one work's change, which is None if it needs none. It may raise `Skip`."""

    def confirm(self, item: BulkEditItem, plan: Any) -> Any:
        """Bring up to date a plan that was made before the lock. The record is the same."""
        return self.plan(item)

    @abstractmethod
    def apply(self, edit: BulkEdit, plans: Mapping[int, Any]) -> Mapping[int, Any]:
        """Make the changes, and return for each work the JSON that undoing it needs."""

    @abstractmethod
    def plan_undo(self, item: BulkEditItem) -> Any:
        """Work out how to take one work's change back, or raise `Skip`."""

    @abstractmethod
    def undo(self, edit: BulkEdit, plans: Mapping[int, Any]) -> None:
        """Carry out what `plan_undo` returned."""

    @abstractmethod
    def planned_rows(self, item: BulkEditItem, plan: Any) -> list[FieldChange]:
        """Show a plan to a moderator."""

    def applied_rows(self, item: BulkEditItem) -> list[FieldChange]:
        """Show a moderator what was done to a work."""
        return self.planned_rows(item, item.receipt)


class RecordChanger(Changer):
    """Gives records a new version. The versions are its receipts, so it keeps none."""

    def __init__(self, items: Sequence[BulkEditItem], rewrite: Rewrite) -> None:
        super().__init__(items)
        self._rewrite = rewrite

    def rewritten(self, item: BulkEditItem) -> Record:
        """Return a work's record as it should be.

        If the record alone does not say, override this, and have `confirm` plan again.
        """
        return self._rewrite(item.citation.record, item.value)

    def plan(self, item: BulkEditItem) -> Record | None:
        old = item.citation.record
        if (new := self.rewritten(item)) == old:
            return None
        try:
            new = records.clean(new)
        except records.RecordError as error:
            raise Skip(SkipCause.INVALID, str(error)) from error
        if "title" in old and "title" not in new:
            raise Skip(SkipCause.NO_TITLE)
        return new if Change.between(old, new) else None

    def confirm(self, item: BulkEditItem, plan: Record) -> Record | None:
        return plan

    def apply(self, edit: BulkEdit, plans: Mapping[int, Record]) -> Mapping[int, Any]:
        self._store(plans, edit, cause=Cause.BULK_EDITED, author=edit.editor, reason=edit.reason)
        return dict.fromkeys(plans)

    def plan_undo(self, item: BulkEditItem) -> Record:
        before, after = self._sides(item)
        # Compared by its words, so that a later edit which was itself undone is no obstacle.
        if item.citation.record != after:
            raise Skip(SkipCause.EDITED)
        return before

    def undo(self, edit: BulkEdit, plans: Mapping[int, Record]) -> None:
        author, reason = edit.undone_by, edit.undo_reason
        self._store(plans, edit, cause=Cause.BULK_UNDONE, author=author, reason=reason)

    def planned_rows(self, item: BulkEditItem, plan: Record) -> list[FieldChange]:
        return Change.between(item.citation.record, plan).rows()

    def applied_rows(self, item: BulkEditItem) -> list[FieldChange]:
        return Change.between(*self._sides(item)).rows()

    def _store(self, plans: Mapping[int, Record], edit: BulkEdit, **details: Any) -> None:
        works = [item.citation for item in self.items if item.citation_id in plans]
        citations.store_versions(
            [(work, Revision(record=plans[work.pk], bulk_edit=edit, **details)) for work in works]
        )
        ledger.record_bulk_edit(works)

    def _sides(self, item: BulkEditItem) -> tuple[Record, Record]:
        """Return a work's record as the edit found it and as it left it."""
        pk, version = item.citation_id, item.version
        return self._versions[pk, version], self._versions[pk, version + 1]

    @cached_property
    def _versions(self) -> dict[tuple[int, int], Record]:
        rows = history.revisions_at(
            (item.citation_id, item.version + step) for item in self.items for step in (0, 1)
        )
        return {
            (pk, n): record for pk, n, record in rows.values_list("citation", "version", "record")
        }


class KeyChanger(RecordChanger):
    """Changes citation keys. Of several works that would get one key, only the first does."""

    def __init__(self, items: Sequence[BulkEditItem], rewrite: Rewrite) -> None:
        super().__init__(items, rewrite)
        self._claimants: dict[str, int] = {}

    def plan(self, item: BulkEditItem) -> Record | None:
        if (new := super().plan(item)) is None:
            return None
        key, pk = new["citation-key"], item.citation_id
        holders = Citation.objects.public().alias(key=RecordKey()).filter(key=key).exclude(pk=pk)
        if holders.exists() or self._claimants.setdefault(key, pk) != pk:
            raise Skip(SkipCause.KEY_TAKEN)
        return new

    def confirm(self, item: BulkEditItem, plan: Record) -> Record | None:
        # Another work may have taken the key meanwhile.
        return self.plan(item)


class PrivateValueChanger(Changer):
    """Changes a private field, which is in no record. A plan is its values before and after."""

    def __init__(self, items: Sequence[BulkEditItem], rewrite: Rewrite, field: str) -> None:
        super().__init__(items)
        self._rewrite, self._field, self._name = rewrite, field, places.name_of(field)

    def plan(self, item: BulkEditItem) -> list[dict[str, Any]] | None:
        before = self._held(item.citation)
        after = places.find(self._rewrite(places.with_values({}, before), item.value), [self._name])
        if after == before:
            return None
        after = {place: text for place, value in after.items() if (text := paragraphs(value))}
        if any(len(text) > records.MAX_LONG_TEXT for text in after.values()):
            raise Skip(SkipCause.TOO_LONG)
        return None if after == before else [before, after]

    def apply(self, edit: BulkEdit, plans: Mapping[int, Any]) -> Mapping[int, Any]:
        private.keep({pk: dict.fromkeys(old) | new for pk, (old, new) in plans.items()})
        return plans

    def plan_undo(self, item: BulkEditItem) -> list[dict[str, Any]]:
        before, after = item.receipt
        if self._held(item.citation) != after:
            raise Skip(SkipCause.EDITED)
        return [after, before]

    def undo(self, edit: BulkEdit, plans: Mapping[int, Any]) -> None:
        self.apply(edit, plans)

    def planned_rows(self, item: BulkEditItem, plan: Any) -> list[FieldChange]:
        old, new = (places.as_text(list(side.values())) for side in plan)
        return [FieldChange("custom", old, new, self._label)]

    def _held(self, work: Citation) -> dict[str, Any]:
        values = self._values.get(work.pk, {})
        return {place: x for place, x in values.items() if places.name_of(place) == self._name}

    @cached_property
    def _values(self) -> dict[int, dict[str, Any]]:
        return private.of_works(self.ids)

    @cached_property
    def _label(self) -> str:
        return fields.label(self._field)
