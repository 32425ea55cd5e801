"""The bulk edit that writes a person's name one way in all their records.

A new spelling could be taken for someone else's, so each work also gets an `Attribution`. It names
whom the old spelling stood for before any merge, so that undoing the merge still returns the work.
The old spelling stays in the profile, where the search finds it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypedDict

from django.utils.translation import gettext as _

from bibliography import people
from bibliography.bulk_edits import operations
from bibliography.bulk_edits.changers import Changer, RecordChanger
from bibliography.bulk_edits.errors import Skip
from bibliography.formats import Record, names
from bibliography.formats.names import Name
from bibliography.models import BulkEdit, BulkEditItem, Citation, Credit, Person
from bibliography.models.bulk_edits import SkipCause
from bibliography.models.people import Attribution
from bibliography.person_profiles import former_spellings
from bibliography.person_profiles.profiles import in_one_script


@operations.register
@dataclass(frozen=True)
class RespellName(operations.Operation):
    """Replace the names that are credited to one person, and are in the script of `name`."""

    kind = "respell_name"
    person: int
    name: Name

    def replaces(self, name: Name) -> bool:
        return name != self.name and in_one_script(names.natural(name), names.natural(self.name))

    def describe(self) -> str:
        return _("Spell one author’s name as “%(name)s”.") % {"name": names.inverted(self.name)}

    def topic(self) -> str:
        return _("An author’s name")

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        return _NameChanger(items, self)


class _Receipt(TypedDict):
    # The keys of the names that were replaced.
    keys: list[str]
    # Whom the new spelling was attributed to in this work, before the edit and after it.
    before: int | None
    after: int | None
    # The old spellings that this work was the first to lose.
    kept: list[former_spellings.Kept]


class _NameChanger(RecordChanger):
    def __init__(self, items: Sequence[BulkEditItem], operation: RespellName) -> None:
        # `rewritten` does the work, since a record does not say whom its names mean.
        super().__init__(items, lambda record, value: record)
        self._operation, self._key = operation, people.key_of(operation.name)
        self._already_kept = set[tuple[int, str]]()

    def rewritten(self, item: BulkEditItem) -> Record:
        work, record = item.citation, dict(item.citation.record)
        for role, position in self._places(work):
            record[role] = [*record[role]]
            record[role][position] = self._operation.name
        if record != work.record and self._bearers(work) - {self._operation.person}:
            raise Skip(SkipCause.NAMESAKE)
        return record

    def confirm(self, item: BulkEditItem, plan: Record) -> Record | None:
        # The credits may have changed without the record.
        return self.plan(item)

    def apply(self, edit: BulkEdit, plans: Mapping[int, Record]) -> Mapping[int, Any]:
        receipts = {
            item.citation_id: self._attribute(item.citation)
            for item in self.items
            if item.citation_id in plans
        }
        super().apply(edit, plans)
        return receipts

    def undo(self, edit: BulkEdit, plans: Mapping[int, Record]) -> None:
        for item in self.items:
            if item.citation_id in plans:
                self._take_back(item.citation_id, item.receipt)
        super().undo(edit, plans)

    def _attribute(self, work: Citation) -> _Receipt:
        replaced = [work.record[role][position] for role, position in self._places(work)]
        before = after = self._attributions.get((work.pk, self._key))
        # A work that has the name already says whom it means.
        if not self._bearers(work):
            after = self._first_meant(work, replaced[0])
            _attribute_to(after, work.pk, self._key)
        keys = list(map(people.key_of, replaced))
        kept = [each for name in replaced for each in self._keep(work, name)]
        return _Receipt(keys=keys, before=before, after=after, kept=kept)

    def _keep(self, work: Citation, name: Name) -> list[former_spellings.Kept]:
        bearer, key = self._first_meant(work, name), people.key_of(name)
        # The search ignores case and accents by itself.
        if key == self._key or (bearer, key) in self._already_kept:
            return []
        self._already_kept.add((bearer, key))
        return former_spellings.keep(name, bearer)

    def _take_back(self, work: int, receipt: _Receipt) -> None:
        former_spellings.forget(receipt["kept"])
        now = self._attributions.get((work, self._key))
        if now == receipt["after"]:
            _attribute_to(receipt["before"], work, self._key)
        elif now:
            # The work was split off since, and stays so under its old spelling.
            for key in receipt["keys"]:
                _attribute_to(now, work, key)

    def _first_meant(self, work: Citation, name: Name) -> int:
        """Return the id of the person whom a name in this work means, merges aside."""
        key = people.key_of(name)
        if attributed := self._attributions.get((work.pk, key)):
            return attributed
        filed = filter(None, map(self._merged_in.get, [key, *people.keys_of(name)]))
        return next(filed, self._operation.person)

    def _places(self, work: Citation) -> list[tuple[str, int]]:
        """List the roles and positions of the names to replace."""
        return [
            (credit.role, credit.position)
            for credit, name in self._named(work)
            if credit.person_id == self._operation.person and self._operation.replaces(name)
        ]

    def _bearers(self, work: Citation) -> set[int]:
        """Return the ids of those who have the new name in this work already."""
        named = self._named(work)
        return {credit.person_id for credit, name in named if people.key_of(name) == self._key}

    def _named(self, work: Citation) -> list[tuple[Credit, Name]]:
        return [
            (credit, name)
            for credit in self._credits[work.pk]
            # A preview takes no lock, so the record may be older than the credits.
            for name in work.record.get(credit.role, ())[credit.position : credit.position + 1]
        ]

    @cached_property
    def _credits(self) -> dict[int, list[Credit]]:
        by_work = defaultdict(list)
        for credit in Credit.objects.filter(citation__in=self.ids).order_by("pk"):
            by_work[credit.citation_id].append(credit)
        return by_work

    @cached_property
    def _attributions(self) -> dict[tuple[int, str], int]:
        rows = Attribution.objects.filter(citation__in=self.ids)
        return {(work, key): pk for work, key, pk in rows.values_list("citation", "key", "person")}

    @cached_property
    def _merged_in(self) -> dict[str, int]:
        merged = Person.objects.filter(merged_into=self._operation.person)
        return dict(merged.values_list("key", "pk"))


def _attribute_to(person: int | None, work: int, key: str) -> None:
    Attribution.objects.filter(citation=work, key=key).delete()
    if person:
        Attribution.objects.create(citation_id=work, key=key, person_id=person)
