"""What a bulk edit can do. An operation is plain data, which the edit stores as JSON.

Another feature adds one by subclassing `RecordOperation` as a frozen dataclass marked `@register`,
in a module that its `services` imports.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar

from django.utils.translation import gettext as _

from bibliography import changes, subject_tree
from bibliography.bulk_edits import fields, subjects, tags
from bibliography.bulk_edits.changers import (
    Changer,
    KeyChanger,
    PrivateValueChanger,
    RecordChanger,
)
from bibliography.bulk_edits.patterns import Replacer
from bibliography.formats import Record
from bibliography.formats.records import KEYWORD
from bibliography.models import BulkEdit, BulkEditItem
from bibliography.tags import names as tag_names
from moderation.errors import Refusal

# Of the subjects or tags in one operation.
MAX_LISTED = 20


class Operation(ABC):
    # Its name in the stored JSON, which must never change.
    kind: ClassVar[str]

    def checked(self) -> Self:
        """Return it as it is to be stored, or raise `Refusal`. `services.prepare` calls this."""
        return self

    @abstractmethod
    def describe(self) -> str:
        """Say in a sentence what it does. It quotes values, so it is for moderators."""

    @abstractmethod
    def topic(self) -> str:
        """Name what it changes, such as a field, for the public log."""

    @abstractmethod
    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        """Return what carries it out on one chunk of works."""

    def is_private(self) -> bool:
        """Say whether what it changes is now a private field."""
        return False

    def as_json(self) -> dict[str, Any]:
        return {"kind": self.kind, **asdict(self)}  # type: ignore[call-overload]


Definition = TypeVar("Definition", bound=type[Operation])
_registered: dict[str, type[Operation]] = {}


def register(definition: Definition) -> Definition:
    """Let stored edits name an operation. Use it as a class decorator."""
    _registered[definition.kind] = definition
    return definition


def from_json(stored: Mapping[str, Any]) -> Operation:
    values = {name: tuple(x) if isinstance(x, list) else x for name, x in stored.items()}
    del values["kind"]
    return _registered[stored["kind"]](**values)


def of(edit: BulkEdit) -> Operation:
    """Return an edit's operation."""
    return from_json(edit.operation)


class RecordOperation(Operation):
    """An operation that gives records a new version."""

    @abstractmethod
    def rewrite(self, record: Record, value: str) -> Record:
        """Return the record as it should be, leaving the one given as it is. It may raise `Skip`.

        `value` is what `services.prepare` was given for this work. The result is cleaned.
        """

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        return RecordChanger(items, self.rewrite)


@dataclass(frozen=True)
class FieldOperation(RecordOperation):
    """An operation on one field, under any name that `fields.named` knows."""

    field: str

    def checked(self) -> Self:
        return replace(self, field=fields.named(self.field))

    def topic(self) -> str:
        return _("A private field") if self.is_private() else fields.label(self.field)

    def is_private(self) -> bool:
        return fields.is_private(self.field)

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        if is_private:
            return PrivateValueChanger(items, self.rewrite, self.field)
        if self.field == "citation-key":
            return KeyChanger(items, self.rewrite)
        return super().changer(items, is_private=False)

    def _worded(self, sentence: str, **values: str) -> str:
        return sentence % {"field": fields.label(self.field), **values}


@register
@dataclass(frozen=True)
class SetField(FieldOperation):
    """Give every work one value, typed as in the edit form."""

    kind = "set"
    value: str

    def checked(self) -> Self:
        if (field := fields.named(self.field)) == "citation-key":
            raise Refusal(_("Each work needs a citation key of its own."))
        return replace(self, field=field, value=fields.checked_text(field, self.value))

    def rewrite(self, record: Record, value: str) -> Record:
        return fields.with_text(record, self.field, self.value)

    def describe(self) -> str:
        is_code = self.field in ("type", "language")
        value = changes.as_text(self.field, self.value) if is_code else self.value
        return self._worded(_("Set “%(field)s” to “%(value)s”."), value=value.replace("\n", "; "))


@register
@dataclass(frozen=True)
class SetEach(FieldOperation):
    """Give each work the value that `services.prepare` was given for it."""

    kind = "set_each"

    def rewrite(self, record: Record, value: str) -> Record:
        return fields.with_text(record, self.field, value) if value else record

    def describe(self) -> str:
        return self._worded(_("Set “%(field)s” to each work’s own value."))


@register
@dataclass(frozen=True)
class ClearField(FieldOperation):
    kind = "clear"

    def checked(self) -> Self:
        checked = super().checked()
        if checked.field in ("type", "citation-key"):
            raise Refusal(checked._worded(_("Every work needs “%(field)s”.")))
        return checked

    def rewrite(self, record: Record, value: str) -> Record:
        return fields.with_text(record, self.field, "")

    def describe(self) -> str:
        return self._worded(_("Clear “%(field)s”."))


@register
@dataclass(frozen=True)
class ReplaceInField(FieldOperation):
    """Replace every occurrence of a text or of a pattern. See `patterns`."""

    kind = "replace"
    old: str
    new: str
    is_pattern: bool = False
    ignore_case: bool = False

    def checked(self) -> Self:
        fields.check_storable(self.old + self.new)
        self._replacer.replace("")
        return super().checked()

    def rewrite(self, record: Record, value: str) -> Record:
        return fields.rewritten(record, self.field, self._replacer.replace)

    def describe(self) -> str:
        if self.is_pattern:
            sentence = _("In “%(field)s”, replace the pattern “%(old)s” with “%(new)s”.")
        else:
            sentence = _("In “%(field)s”, replace “%(old)s” with “%(new)s”.")
        text = self._worded(sentence, old=self.old, new=self.new)
        case = _("Case is ignored.")
        return f"{text} {case}" if self.ignore_case else text

    @cached_property
    def _replacer(self) -> Replacer:
        return Replacer(
            self.old, self.new, is_pattern=self.is_pattern, ignore_case=self.ignore_case
        )


@register
@dataclass(frozen=True)
class UnifySpellings(FieldOperation):
    """Replace whole values, or single keywords or names, that are spelled in any of these ways."""

    kind = "unify"
    spellings: tuple[str, ...]
    chosen: str

    def checked(self) -> Self:
        if not self.spellings:
            raise Refusal(_("Choose at least one spelling to replace."))
        fields.check_storable("".join(self.spellings))
        field = fields.named(self.field)
        return replace(self, field=field, chosen=fields.checked_text(field, self.chosen))

    def rewrite(self, record: Record, value: str) -> Record:
        return fields.rewritten(record, self.field, self._unified)

    def describe(self) -> str:
        sentence = _("In “%(field)s”, unify the spellings of “%(chosen)s”.")
        return self._worded(sentence, chosen=self.chosen)

    def _unified(self, text: str) -> str:
        if self.field == "keyword":
            return KEYWORD.sub(lambda keyword: self._respelled(keyword[0]), text)
        return self._respelled(text)

    def _respelled(self, text: str) -> str:
        return self.chosen if text in self.spellings else text


@dataclass(frozen=True)
class _SubjectOperation(Operation):
    ids: tuple[int, ...]

    def checked(self) -> Self:
        _check_count(self.ids, _("Choose at least one subject."))
        tree = subject_tree.current()
        if unknown := [pk for pk in self.ids if not tree.find(pk)]:
            raise Refusal(_("There is no subject %(number)s.") % {"number": unknown[0]})
        return replace(self, ids=tuple(dict.fromkeys(self.ids)))

    def topic(self) -> str:
        return _("Subjects")


@register
class AddSubjects(_SubjectOperation):
    kind = "add_subjects"

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        return subjects.SubjectChanger(items, self.ids, adds=True)

    def describe(self) -> str:
        return _("Add subjects: %(names)s.") % {"names": subjects.labels_of(self.ids)}


@register
class RemoveSubjects(_SubjectOperation):
    """Remove these very subjects. A work keeps any narrower one."""

    kind = "remove_subjects"

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        return subjects.SubjectChanger(items, self.ids, adds=False)

    def describe(self) -> str:
        return _("Remove subjects: %(names)s.") % {"names": subjects.labels_of(self.ids)}


@dataclass(frozen=True)
class _TagOperation(Operation):
    names: tuple[str, ...]

    def checked(self) -> Self:
        _check_count(self.names, _("Type at least one tag."))
        return replace(self, names=tuple(dict.fromkeys(map(tag_names.checked, self.names))))

    def topic(self) -> str:
        return _("Tags")


@register
class AddTags(_TagOperation):
    kind = "add_tags"

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        return tags.TagAdder(items, self.names)

    def describe(self) -> str:
        return _("Add tags: %(names)s.") % {"names": ", ".join(self.names)}


@register
class RemoveTags(_TagOperation):
    """Withdraw these tags, whoever gave them."""

    kind = "remove_tags"

    def changer(self, items: Sequence[BulkEditItem], *, is_private: bool) -> Changer:
        return tags.TagRemover(items, self.names)

    def describe(self) -> str:
        return _("Remove tags: %(names)s.") % {"names": ", ".join(self.names)}


def _check_count(listed: Sequence[object], if_empty: str) -> None:
    if not listed:
        raise Refusal(if_empty)
    if len(listed) > MAX_LISTED:
        raise Refusal(_("Choose at most %(limit)d at a time.") % {"limit": MAX_LISTED})
