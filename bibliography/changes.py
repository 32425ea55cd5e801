"""Changes to a record, field by field, and how they look to a reader."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from django.utils.html import format_html
from django.utils.safestring import SafeString
from rapidfuzz.distance import Levenshtein

from bibliography import display, labels
from bibliography.field_uses import places
from bibliography.field_uses.uses import public_labels
from bibliography.formats import Record, dates, languages, names, other_forms
from bibliography.formats.schema import DATE_FIELDS, NAME_FIELDS, TITLE_FIELDS

_WORD = re.compile(r"\S+\s*")
_PLACES = {field: place for place, field in enumerate(("type", *labels.FIELDS))}


@dataclass(frozen=True)
class FieldChange:
    """One field's two values, as text."""

    field: str
    old: str
    new: str
    # For one of the fields under "custom": its label, or else its key.
    own_label: str = ""

    @property
    def label(self) -> str:
        return self.own_label or labels.field_label(self.field)

    @property
    def marked(self) -> SafeString:
        return difference(self.old, self.new)

    @property
    def shown(self) -> dict[str, str]:
        """`old` and `new` as a reader sees them, with a title's italics set."""
        show = display.rich if self.field in TITLE_FIELDS else str
        return {"old": show(self.old), "new": show(self.new)}


@dataclass(frozen=True)
class Change:
    """The fields that differ, on either side. None stands for an absent field."""

    before: Mapping[str, Any]
    after: Mapping[str, Any]

    @classmethod
    def between(cls, old: Record, new: Record) -> Self:
        fields = sorted(f for f in old.keys() | new.keys() if _differ(f, old.get(f), new.get(f)))
        return cls({f: old.get(f) for f in fields}, {f: new.get(f) for f in fields})

    def __bool__(self) -> bool:
        return bool(self.after)

    def conflicts(self, record: Record) -> list[str]:
        """The fields to which someone else has given a third value."""
        return [field for field in self.after if self._is_contested(field, record.get(field))]

    def applied_to(self, record: Record) -> Record:
        """Return the changed record. Under "custom", it touches only the fields that differ."""
        changed = {**record, **self.after}
        if own := self._within_custom():
            changed["custom"] = own.applied_to(record.get("custom") or {}) or None
        return {field: value for field, value in changed.items() if value is not None}

    def rows(self) -> list[FieldChange]:
        fields = sorted(self.after, key=lambda field: (_PLACES.get(field, len(_PLACES)), field))
        own = self._within_custom()
        return [
            FieldChange(f, as_text(f, self.before[f]), as_text(f, self.after[f]))
            for f in fields
            if f != "custom" or not own
        ] + (_custom_rows(own) if own else [])

    def _is_contested(self, field: str, held: Any) -> bool:
        if field == "custom" and (own := self._within_custom()):
            return bool(own.conflicts(held or {}))
        return held not in (self.before[field], self.after[field])

    def _within_custom(self) -> "Change | None":
        """Return the change to the fields under "custom", where both sides of it are known."""
        if "custom" not in self.before or "custom" not in self.after:
            return None
        old, new = (side["custom"] or {} for side in (self.before, self.after))
        if not (isinstance(old, dict) and isinstance(new, dict)):
            return None
        keys = sorted(key for key in old.keys() | new.keys() if old.get(key) != new.get(key))
        # A key that is itself called "custom" holds no fields.
        if "custom" in keys:
            return None
        return Change({key: old.get(key) for key in keys}, {key: new.get(key) for key in keys})


def _custom_rows(change: Change) -> list[FieldChange]:
    known = public_labels()
    return [
        FieldChange(
            "custom",
            places.as_text(change.before[key]),
            places.as_text(new),
            known.get(places.field_name(key), key),
        )
        for key, new in change.after.items()
    ]


def _differ(field: str, old: Any, new: Any) -> bool:
    """Say whether the values differ by more than how a name or a date is divided into parts."""
    # Most names that differ do so in their letters, which is far quicker to see.
    if field in NAME_FIELDS and old != new and _letters(old) != _letters(new):
        return True
    is_parsed = field in NAME_FIELDS or field in DATE_FIELDS
    return bool(old != new) and not (is_parsed and as_text(field, old) == as_text(field, new))


def _letters(named: Iterable[names.Name] | None) -> list[str]:
    return sorted(filter(str.isalpha, "".join(x for name in named or () for x in name.values())))


def as_text(field: str, value: Any) -> str:
    if value is None:
        return ""
    if field in NAME_FIELDS:
        return "; ".join(map(names.editable, value))
    if field in DATE_FIELDS:
        return dates.date_text(value)
    if field == "type":
        return labels.type_label(value)
    if field == "language" and (code := languages.language_code(value)):
        return labels.language_label(code)
    return str(value)


def listed(fields: Iterable[str]) -> str:
    return ", ".join(map(labels.field_label, fields))


def words(fields: Mapping[str, Any]) -> str:
    """The words and links that someone was free to choose, for the spam filter."""
    formal = {"type", "language", "citation-key", "custom", "DOI", "ISBN", "ISSN", *DATE_FIELDS}
    chosen = [as_text(f, value) for f, value in fields.items() if value and f not in formal]
    return "\n".join([*chosen, *(text for _field, text in other_forms.texts(dict(fields)))])


def difference(before: str, after: str) -> SafeString:
    """Render both texts in one, with the words removed and added marked."""
    old, new = _WORD.findall(f"{before} "), _WORD.findall(f"{after} ")
    parts, i, k = [], 0, 0
    # difflib would take minutes over a long text of few distinct words.
    for same in Levenshtein.editops(old, new).as_matching_blocks():
        if i < same.a:
            parts.append(format_html("<del>{}</del>", "".join(old[i : same.a])))
        if k < same.b:
            parts.append(format_html("<ins>{}</ins>", "".join(new[k : same.b])))
        i, k = same.a + same.size, same.b + same.size
        parts.append(format_html("{}", "".join(new[same.b : k])))
    return SafeString("".join(parts))
