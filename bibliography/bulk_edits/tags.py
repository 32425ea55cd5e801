"""Adding tags to a chunk of works, and removing them, through the ledger.

The tags that it adds are the site's own, so they earn nobody points. A plan or a receipt lists
each tagging as its name and, once it is stored, its contribution's id.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from bibliography.bulk_edits.changers import Changer
from bibliography.bulk_edits.errors import Skip
from bibliography.changes import FieldChange
from bibliography.models import BulkEdit, BulkEditItem, Tagging
from bibliography.models.bulk_edits import SkipCause
from bibliography.tags.services import resolve_keys
from escrutinio import bulk
from moderation import ledger
from moderation.models import Contribution, State

_Plans = Mapping[int, Sequence[Sequence[Any]]]


class _TagChanger(Changer):
    def __init__(self, items: Sequence[BulkEditItem], names: Sequence[str]) -> None:
        super().__init__(items)
        self._names = {key: name for name, key in resolve_keys(names).items()}

    @cached_property
    def _held(self) -> dict[int, dict[str, list[int]]]:
        """The contributions that give each work any of the tags, by the tag's key."""
        held: dict[int, dict[str, list[int]]] = defaultdict(dict)
        rows = Tagging.objects.filter(citation__in=bulk.listed(self.ids)).order_by("pk")
        for work, key, pk in rows.values_list("citation", "tag__key", "contribution"):
            if key in self._names:
                held[work].setdefault(key, []).append(pk)
        return held

    def _touched(self, **lookups: Any) -> set[int]:
        """Return those of the contributions in the items' receipts that meet the lookups."""
        ids = bulk.listed(_ids(item.receipt for item in self.items))
        return set(Contribution.objects.filter(pk__in=ids, **lookups).values_list("pk", flat=True))


class TagAdder(_TagChanger):
    # A merge moves the tags to the kept record, where they would otherwise outlast the undo.
    follows_merges = True

    def plan(self, item: BulkEditItem) -> list[tuple[str, None]] | None:
        held = self._held[item.citation_id]
        return [(name, None) for key, name in self._names.items() if key not in held] or None

    def apply(self, edit: BulkEdit, plans: _Plans) -> _Plans:
        taggings = [
            Tagging(citation=item.citation, name=name)
            for item in self.items
            for name, _pk in plans.get(item.citation_id, ())
        ]
        ledger.submit(None, taggings, part_of=_mark(edit))
        receipts = defaultdict(list)
        for each in taggings:
            receipts[each.citation_id].append((each.name, each.contribution_id))
        return receipts

    def plan_undo(self, item: BulkEditItem) -> Any:
        # If a later edit withdrew it, that edit's undo would bring it back for good.
        if not self._withdrawn.isdisjoint(_ids([item.receipt])):
            raise Skip(SkipCause.EDITED)
        return item.receipt

    def undo(self, edit: BulkEdit, plans: _Plans) -> None:
        ledger.set_aside(edit.undone_by, _ids(plans.values()), part_of=_mark(edit))

    def planned_rows(self, item: BulkEditItem, plan: Any) -> list[FieldChange]:
        return [FieldChange("tags", "", _listed(plan), _("Tags"))]

    @cached_property
    def _withdrawn(self) -> set[int]:
        return self._touched(state=State.WITHDRAWN)


class TagRemover(_TagChanger):
    def plan(self, item: BulkEditItem) -> list[tuple[str, int]] | None:
        held = self._held[item.citation_id]
        return [(self._names[key], pk) for key in held for pk in held[key]] or None

    def apply(self, edit: BulkEdit, plans: _Plans) -> _Plans:
        ledger.set_aside(edit.editor, _ids(plans.values()), part_of=_mark(edit))
        return plans

    def plan_undo(self, item: BulkEditItem) -> Any:
        # The ban passed these by, as they were withdrawn then.
        if not self._of_banned_members.isdisjoint(_ids([item.receipt])):
            raise Skip(SkipCause.TAGGER_BANNED)
        return item.receipt

    def undo(self, edit: BulkEdit, plans: _Plans) -> None:
        ledger.bring_back(edit.undone_by, _ids(plans.values()), part_of=_mark(edit))

    def planned_rows(self, item: BulkEditItem, plan: Any) -> list[FieldChange]:
        return [FieldChange("tags", _listed(plan), "", _("Tags"))]

    @cached_property
    def _of_banned_members(self) -> set[int]:
        return self._touched(author__banned_at__isnull=False)


def _mark(edit: BulkEdit) -> str:
    return f"bulk edit {edit.pk}"


def _ids(plans: Iterable[Sequence[Sequence[Any]]]) -> list[int]:
    return [pk for plan in plans for _name, pk in plan]


def _listed(plan: Sequence[Sequence[Any]]) -> str:
    return ", ".join(dict.fromkeys(name for name, _pk in plan))
