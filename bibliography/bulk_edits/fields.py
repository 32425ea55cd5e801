"""The fields that a bulk edit can change, and their values as text.

A field is "type", a CSL variable, or "custom/" and the name of a source's own field.
"""

import re
from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from bibliography import labels, mistakes
from bibliography.bulk_edits.errors import Skip
from bibliography.field_uses import places, private
from bibliography.field_uses.uses import public_labels, remembered
from bibliography.formats import Record, dates, languages, name_lists, names, records
from bibliography.formats.schema import CSL_TYPES, DATE_FIELDS, NAME_FIELDS, TEXT_FIELDS
from bibliography.formats.text import one_line
from bibliography.forms.fields import field_for
from bibliography.forms.name_fields import lines_of
from bibliography.models.bulk_edits import SkipCause
from bibliography.models.site_fields import MAX_NAME_LENGTH, Use
from moderation.errors import Refusal

_VARIABLES = {each.lower(): each for each in ("type", *TEXT_FIELDS, *NAME_FIELDS, *DATE_FIELDS)}
# What BibTeX, Zotero and the search call them.
_OTHER_NAMES = {
    "container-title": ("journal", "journaltitle", "booktitle", "container", "publication"),
    "issued": ("year", "date"),
    "publisher-place": ("place", "address", "location"),
    "collection-title": ("series",),
    "page": ("pages",),
    "keyword": ("keywords",),
    "author": ("authors",),
    "editor": ("editors",),
    "translator": ("translators",),
    "annote": ("annotation",),
    "note": ("notes",),
    "language": ("lang",),
    "citation-key": ("key",),
}
_ALIASES = {other: field for field, others in _OTHER_NAMES.items() for other in others}
_OTHER_TYPE_NAMES = {"inproceedings": "paper-conference", "incollection": "chapter"}


def choices() -> dict[str, str]:
    """Return the labels of the fields to offer a moderator: the usual ones, then the site's own."""
    own = {
        places.usual_place(name): use.label or name
        for name, use in remembered().items()
        if use.use in (Use.PUBLIC, Use.PRIVATE)
    }
    usual = {field: labels.field_label(field) for field in ("type", *labels.FIELDS)}
    return usual | {field: text for field, text in own.items() if field not in usual}


def named(written: str) -> str:
    """Return the field that a name stands for, or refuse it with a list of those there are."""
    name = one_line(written[: 2 * MAX_NAME_LENGTH]).lower()
    offered, own = choices(), places.name_of(name)
    if field := _VARIABLES.get(name) or _VARIABLES.get(name.replace("_", "-")):
        return field
    is_explicit = name.startswith(places.CUSTOM) and own and places.is_mappable(own)
    if is_explicit or places.usual_place(own) in offered:
        return places.usual_place(own)
    by_label = {text.lower(): field for field, text in offered.items()}
    if field := _ALIASES.get(name) or by_label.get(name):
        return field
    message = _("There is no field “%(field)s”. Choose from: %(fields)s.")
    raise Refusal(message % {"field": name, "fields": ", ".join([*offered, "custom/NAME"])})


def label(field: str) -> str:
    if field.startswith(places.CUSTOM):
        return public_labels().get(places.name_of(field), places.name_of(field))
    return labels.field_label(field)


def is_private(field: str) -> bool:
    return places.name_of(field) in private.private_names()


def check_storable(text: str) -> None:
    """Refuse a null, or what stands in for an argument's bytes that could not be decoded."""
    if re.search("[\x00\ud800-\udfff]", text):
        raise Refusal(_("The text holds a character that cannot be stored."))


def checked_text(field: str, text: str) -> str:
    """Return a typed value as it will be set, or refuse what the edit form would."""
    if len(text) > records.MAX_LONG_TEXT:
        message = _("The field “%(field)s” is longer than %(limit)s characters.")
        raise Refusal(message % {"field": field, "limit": f"{records.MAX_LONG_TEXT:,}"})
    check_storable(text)
    if not one_line(text):
        raise Refusal(_("Type the new value. To empty the field, clear it instead."))
    if field == "type":
        return _checked_type(one_line(text))
    if field == "language":
        return _checked_language(one_line(text))
    try:
        if field in labels.FIELDS:
            text = field_for(field).clean(text)
        if field in NAME_FIELDS:
            text = _checked_names(text)
        records.clean(with_text({"title": "-"}, field, text))
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from error
    except records.RecordError as error:
        raise Refusal(str(error)) from error
    except Skip as skip:
        raise Refusal(skip.detail) from skip
    return text.strip()


def with_text(record: Record, field: str, text: str) -> Record:
    """Return the record with this text in a field, for `records.clean` to parse. "" clears it."""
    if field.startswith(places.CUSTOM):
        name = places.name_of(field)
        is_same = text and places.text_of(record, name) == text
        return record if is_same else places.with_text(record, name, text)
    if field == "type" and text not in CSL_TYPES:
        raise Skip(SkipCause.INVALID, _("There is no type “%(type)s”.") % {"type": text[:100]})
    if field in DATE_FIELDS and (problem := mistakes.date_problem(text[: records.MAX_TEXT])):
        raise Skip(SkipCause.INVALID, problem)
    value = lines_of(text) if field in NAME_FIELDS else text
    return places.with_values(record, {field: value or None})


def rewritten(record: Record, field: str, rewrite: Callable[[str], str]) -> Record:
    """Return the record with a field's text rewritten. Names are rewritten one by one."""
    if field in NAME_FIELDS:
        if field not in record:
            return record
        return record | {field: [_rewritten_name(name, rewrite) for name in record[field]]}
    if field.startswith(places.CUSTOM):
        old = places.text_of(record, places.name_of(field))
    else:
        old = dates.date_text(record.get(field)) if field in DATE_FIELDS else record.get(field, "")
    return with_text(record, field, new) if old and (new := rewrite(old)) != old else record


def _rewritten_name(name: names.Name, rewrite: Callable[[str], str]) -> Any:
    old = names.editable(name)
    return name if (new := rewrite(old)) == old else new


def _checked_names(text: str) -> str:
    for line in lines_of(text):
        if problem := mistakes.name_problem(line[: records.MAX_NAME_PART]):
            raise Refusal(problem)
    return "\n".join(
        name
        for line in lines_of(text)
        # A longer line is refused when the record is cleaned.
        for name in (name_lists.divide(line) if len(line) <= records.MAX_NAME_PART else [line])
    )


def _checked_type(text: str) -> str:
    by_label = {str(name).lower(): kind for kind, name in labels.TYPES.items()}
    known = by_label | _OTHER_TYPE_NAMES | {kind: kind for kind in CSL_TYPES}
    if text.lower() not in known:
        message = _("There is no type “%(type)s”. Choose from: %(types)s.")
        raise Refusal(message % {"type": text[:100], "types": ", ".join(sorted(CSL_TYPES))})
    return known[text.lower()]


def _checked_language(text: str) -> str:
    if not (code := languages.language_code(text[:100])):
        message = _("“%(language)s” is not a known language. Give a code, such as “en”.")
        raise Refusal(message % {"language": text[:100]})
    # A region or a script, as in "pt-BR", is kept.
    return text if text.startswith(f"{code}-") else code
