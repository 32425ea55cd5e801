"""Adding subjects to a chunk of works, and removing them.

A plan is a list of subjects' ids. A receipt has it as "changed", and the work's others as "spared".
Under "merged_in" it has the removed rows that a merge had brought, and where each came from.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from bibliography import subject_tree
from bibliography.bulk_edits.changers import Changer
from bibliography.bulk_edits.errors import Skip
from bibliography.changes import FieldChange
from bibliography.models import BulkEdit, BulkEditItem, Citation, Classification, SubjectProposal
from bibliography.models.bulk_edits import SkipCause
from bibliography.models.merges import Merge
from bibliography.subjects import classifying
from escrutinio import bulk
from moderation.models import State

# Where `Merge.moved` lists the classifications that it moved.
_MOVED = "classification.citation"


def labels_of(ids: Iterable[int]) -> str:
    """Name subjects as they are called now, or were when they were removed."""
    tree = subject_tree.current()
    return "; ".join(tree.full_label(pk) or str(tree.rows.get(pk, "…")) for pk in ids)


class SubjectChanger(Changer):
    def __init__(self, items: Sequence[BulkEditItem], ids: Sequence[int], *, adds: bool) -> None:
        super().__init__(items)
        self._subjects, self._adds, self._tree = ids, adds, subject_tree.current()

    def plan(self, item: BulkEditItem) -> list[int] | None:
        plan = self._plan(item.citation_id, self._subjects, adds=self._adds)
        # An approved proposal would give the subject back at once.
        if not self._adds and any((item.citation_id, pk) in self._proposed for pk in plan):
            raise Skip(SkipCause.PROPOSED)
        return plan or None

    def apply(self, edit: BulkEdit, plans: Mapping[int, list[int]]) -> Mapping[int, Any]:
        receipts: dict[int, dict[str, list[Any]]] = {
            work: {"changed": plan, "spared": sorted(self._held[work].difference(plan))}
            for work, plan in plans.items()
        }
        if self._adds:
            classifying.add_each(plans)
            return receipts
        for row, origin in _brought_by_merges(plans):
            if set(self._standing([row.subject_id])).intersection(plans[row.citation_id]):
                merged_in = receipts[row.citation_id].setdefault("merged_in", [])
                merged_in.append((row.pk, row.subject_id, origin))
        classifying.remove_each(plans)
        return receipts

    def plan_undo(self, item: BulkEditItem) -> list[int]:
        changed = item.receipt["changed"]
        # One that has been merged with another of the work's subjects now stands for that too.
        spared = self._standing(item.receipt["spared"])
        plan = self._plan(item.citation_id, changed, adds=not self._adds)
        # If a later edit took one back, that edit's undo would repeat this change for good.
        if set(self._standing(changed)).difference(plan, spared):
            raise Skip(SkipCause.EDITED)
        return [pk for pk in plan if pk not in spared]

    def undo(self, edit: BulkEdit, plans: Mapping[int, list[int]]) -> None:
        if self._adds:
            classifying.remove_each(plans)
            return
        own, rows = {work: list(plan) for work, plan in plans.items()}, []
        for item in self.items:
            plan = own.get(item.citation_id, [])
            for pk, subject, origin in item.receipt.get("merged_in", ()):
                if (found := self._tree.find(subject)) and found.pk in plan:
                    plan.remove(found.pk)
                    rows.append((pk, origin, found.pk))
        origins = Citation.objects.filter(pk__in=bulk.listed([row[1] for row in rows]))
        kept = dict(origins.values_list("pk", "merged_into"))
        classifying.put_back([(pk, kept[work] or work, subject) for pk, work, subject in rows])
        classifying.add_each(own)

    def planned_rows(self, item: BulkEditItem, plan: list[int]) -> list[FieldChange]:
        old, new = ("", labels_of(plan)) if self._adds else (labels_of(plan), "")
        return [FieldChange("subjects", old, new, _("Subjects"))]

    def applied_rows(self, item: BulkEditItem) -> list[FieldChange]:
        return self.planned_rows(item, item.receipt["changed"])

    def _plan(self, work: int, subjects: Sequence[int], *, adds: bool) -> list[int]:
        """Return those of the subjects, through any merges, that the work must gain or lose."""
        if adds and not all(map(self._tree.find, subjects)):
            raise Skip(SkipCause.SUBJECT_GONE)
        return [pk for pk in self._standing(subjects) if (pk in self._held[work]) != adds]

    def _standing(self, subjects: Iterable[int]) -> list[int]:
        """Return what these subjects have become through merges, without any that were removed."""
        return list(dict.fromkeys(found.pk for pk in subjects if (found := self._tree.find(pk))))

    @cached_property
    def _held(self) -> dict[int, set[int]]:
        held = classifying.of_works(self.ids)
        return defaultdict(set, {work: {each.pk for each in held[work]} for work in held})

    @cached_property
    def _proposed(self) -> set[tuple[int, int]]:
        approved = SubjectProposal.objects.filter(
            citation__in=bulk.listed(self.ids), contribution__state=State.APPROVED
        )
        pairs = approved.values_list("citation", "subject")
        return {(work, found.pk) for work, pk in pairs if (found := self._tree.find(pk))}


def _brought_by_merges(work_ids: Iterable[int]) -> list[tuple[Classification, int]]:
    """List the rows that merges moved to these works, each with the id of its first work."""
    works = bulk.listed(list(work_ids))
    merges = Merge.objects.filter(duplicate__merged_into__in=works).exclude(merged_at=None)
    origins = {
        pk: duplicate
        for duplicate, moved in merges.order_by("-merged_at").values_list("duplicate", "moved")
        for pk in moved.get(_MOVED, ())
    }
    rows = Classification.objects.filter(pk__in=bulk.listed(list(origins)), citation__in=works)
    return [(row, origins[row.pk]) for row in rows]
