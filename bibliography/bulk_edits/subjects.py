"""Adding subjects to a chunk of works, and removing them.

A plan is a list of subjects' ids. A receipt has it as "changed", and the work's others as "spared".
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
from bibliography.models import BulkEdit, BulkEditItem, SubjectProposal
from bibliography.models.bulk_edits import SkipCause
from bibliography.subjects import classifying
from escrutinio import bulk
from moderation.models import State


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
        receipts = {
            work: {"changed": plan, "spared": sorted(self._held[work].difference(plan))}
            for work, plan in plans.items()
        }
        (classifying.add_each if self._adds else classifying.remove_each)(plans)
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
        (classifying.remove_each if self._adds else classifying.add_each)(plans)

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
