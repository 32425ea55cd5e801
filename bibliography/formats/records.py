"""The one normaliser. Every record passes through `clean` before it is stored."""

import json
import math
import re
from collections.abc import Mapping
from itertools import takewhile
from typing import Any
from urllib.parse import unquote

from .base import Record, RecordError
from .dates import OPEN_END, Date, Point, date_text, parse_date
from .keys import make_key
from .markup import KEEP_CASE, kept_phrases, marked_phrases, without_style_hints
from .messages import gettext as _
from .names import Name, organisation, parse_name, person, whole_parts
from .schema import CSL_TYPES, DATE_FIELDS, LONG_FIELDS, NAME_FIELDS, TEXT_FIELDS, TITLE_FIELDS
from .seasons import season_word
from .text import one_line, paragraphs

__all__ = [
    "CSL_TYPES",
    "NAME_FIELDS",
    "RecordError",
    "check_name_count",
    "check_size",
    "clean",
    "normalise",
]

MAX_TEXT = 5_000
MAX_LONG_TEXT = 100_000
MAX_NAME_PART = 1_000
MAX_ITEMS = 10_000
MAX_DEPTH = 10
# Of a whole record. Papers in particle physics have up to about 5,000 authors.
MAX_NAMES = 10_000
MAX_CHARACTERS = 1_000_000

_IDENTIFYING = frozenset(
    (*TITLE_FIELDS, *NAME_FIELDS, "DOI", "ISBN", "ISSN", "PMID", "PMCID", "URL", "note")
)
_ROLES = frozenset(NAME_FIELDS)
_as_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_NAME_PARTS = ("family", "given", "non-dropping-particle", "dropping-particle", "suffix", "literal")
# Citeproc's older numbers for the seasons, in the place of a month.
_OLD_SEASONS = {13: 21, 14: 22, 15: 23, 16: 24}
# Records keep commas between keywords. Some sources put bars there, which records keep too.
KEYWORD = re.compile(r"[^,|\s](?:[^,|]*[^,|\s])?")
_DOI = re.compile(r"(?:doi:? ?)?(?:(?:https?://)?(?:dx\.|www\.)?(doi\.org/))?(10\.\d+/.+)", re.I)
_PAGE_DASH = re.compile("[ -]*[-‐‑–—][ ‐‑–—-]*")


def clean(record: Mapping[str, Any]) -> Record:
    """Return the record in its stored form, or raise `RecordError`. Idempotent."""
    if not isinstance(record, Mapping):
        raise RecordError(_("The record is not an object with named fields."))
    # Counted first as well, because reading names is the slow part.
    _check_names(record)
    result = normalise(record)
    check_size(result)
    return result


def check_size(record: Record) -> None:
    """Raise `RecordError` if a normalised record is too large as a whole."""
    _check_names(record)
    if (length := len(_as_json(record))) > MAX_CHARACTERS:
        message = _(
            "The record has %(length)s characters in all, and the limit is %(limit)s. "
            "Its longest field is “%(field)s”."
        )
        longest = max(record, key=lambda field: len(_as_json(record[field])))
        raise RecordError(
            message % {"length": f"{length:,}", "limit": f"{MAX_CHARACTERS:,}", "field": longest}
        )


def _check_names(record: Mapping[str, Any]) -> None:
    roles = (record[role] for role in _ROLES.intersection(record))
    check_name_count(sum(len(named) for named in roles if isinstance(named, list)))


def check_name_count(count: int) -> None:
    """Raise `RecordError` if a record cannot hold so many names."""
    if count > MAX_NAMES:
        message = _("The record has %(count)s names in all, and the limit is %(limit)s.")
        raise RecordError(message % {"count": f"{count:,}", "limit": f"{MAX_NAMES:,}"})


def normalise(record: Mapping[str, Any]) -> Record:
    """Do what `clean` does, but allow any size. It is for records that are already stored."""
    kind = record.get("type")
    result: Record = {"type": kind if isinstance(kind, str) and kind in CSL_TYPES else "document"}
    custom = record.get("custom") or {}
    custom = dict(custom) if isinstance(custom, Mapping) else {"custom": custom}
    for field, value in record.items():
        if value is None or field in ("id", "type", "custom"):
            continue
        if field in TEXT_FIELDS:
            result[field] = _text_field(field, value)
            if field in TITLE_FIELDS and isinstance(value, str) and "nocase" in value:
                phrases = [*kept_phrases({"custom": custom}), *marked_phrases(value)]
                custom[KEEP_CASE] = list(dict.fromkeys(phrases))
        elif field in NAME_FIELDS:
            result[field] = _names(field, value)
        elif field in DATE_FIELDS:
            result[field] = _date(field, value)
        else:
            custom.setdefault(field, value)
    result["custom"] = _custom("custom", custom, MAX_DEPTH)
    result = {field: value for field, value in result.items() if value}
    if _IDENTIFYING.isdisjoint(result):
        raise RecordError(_("The record has no title, name or identifier."))
    if "citation-key" not in result:
        result["citation-key"] = make_key(result)
    return result


def _text(field: str, value: Any, limit: int) -> str:
    if not isinstance(value, str):
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise RecordError(_("The field “%(field)s” must be text.") % {"field": field})
        if isinstance(value, float) and math.isnan(value):  # How data tools write “missing”.
            return ""
        # Programs that took a column for decimal numbers save 12 as 12.0.
        is_whole = isinstance(value, float) and value.is_integer() and field != "version"
        value = str(int(value) if is_whole else value)
    # Checked first to refuse quickly, and again because normalising can lengthen text.
    if len(value) <= limit:
        value = paragraphs(value) if limit == MAX_LONG_TEXT else one_line(value)
    if len(value) > limit:
        raise RecordError(
            _("The field “%(field)s” is longer than %(limit)s characters.")
            % {"field": field, "limit": f"{limit:,}"}
        )
    return str(value)


def _text_field(field: str, value: Any) -> str:
    limit = MAX_LONG_TEXT if field in LONG_FIELDS else MAX_TEXT
    if isinstance(value, list):
        value = ", ".join(filter(None, (_text(field, item, limit) for item in value)))
    text = _text(field, value, limit)
    # One change can expose another, as in a DOI link inside a DOI link.
    while (tidier := _tidy(field, text)) != text:
        text = _text(field, tidier, limit)
    return text


def _tidy(field: str, text: str) -> str:
    if field == "page":
        return _PAGE_DASH.sub("-", text)
    if field == "DOI" and (doi := _DOI.fullmatch(text)):
        return unquote(doi[2]) if doi[1] else doi[2]
    if field == "keyword":
        words = filter(None, (word.strip() for word in re.split("[,;\n]", text)))
        # A repeat may begin another heading, as in "Tai, Black: Vocab; Tai, Red: Vocab".
        return ", ".join(words if ": " in text else dict.fromkeys(words))
    return without_style_hints(text) if field in TITLE_FIELDS else text


def _names(field: str, value: Any) -> list[Name]:
    values = value if isinstance(value, list) else [value]
    return [name for item in values if (name := _name(field, item))]


def _name(field: str, value: Any) -> Name:
    if isinstance(value, str):
        return parse_name(_text(field, value, MAX_NAME_PART))
    if not isinstance(value, dict):
        raise RecordError(_("The field “%(field)s” must be a list of names.") % {"field": field})
    parts = {p: _text(field, value[p], MAX_NAME_PART) for p in _NAME_PARTS if value.get(p)}
    if "literal" in parts and (name := organisation(parts["literal"])):
        return name
    # Capitalised, it would be taken for a given name, and cut to an initial.
    if parts.get("dropping-particle", "")[:1].isupper():
        particles = (parts.pop("dropping-particle"), parts.get("non-dropping-particle"))
        parts["non-dropping-particle"] = " ".join(filter(None, particles))
    # Crossref gives an organisation as "name".
    return person(*whole_parts(parts)) or organisation(
        _text(field, value.get("name") or "", MAX_NAME_PART)
    )


def _date(field: str, value: Any) -> Date | None:
    if not isinstance(value, dict):
        return parse_date(_text(field, value, MAX_TEXT))
    written = _text(field, value.get("literal") or value.get("raw") or "", MAX_TEXT)
    try:
        given = value.get("date-parts") or []
        points = [point for parts in given if (point := _point(parts))][:2]
    except (OverflowError, TypeError, ValueError):
        raise RecordError(
            _("The date in “%(field)s” must be made of numbers.") % {"field": field}
        ) from None
    if not points:
        return parse_date(written)
    if len(points) == 1 and given[-1] and given[-1][0] in (0, "0"):
        points.append(OPEN_END)
    # Going through text leaves an impossible date, such as 30 February, as a literal.
    text = date_text({"date-parts": points})
    if value.get("season") and len(points[0]) == 1:
        text = f"{season_word(_text(field, value['season'], MAX_NAME_PART))} {text}"
    is_circa = value.get("circa") and value["circa"] not in ("false", "0")
    return parse_date(_text(field, f"c. {text}" if is_circa else text, MAX_TEXT))


def _point(parts: Any) -> Point:
    """Read the year, month and day, as far as the first that is missing."""
    # Text would be read digit by digit.
    if parts != "" and not isinstance(parts, list | tuple):
        raise TypeError
    point = list(takewhile(bool, (int(float(part or 0)) for part in parts[:3])))
    return [point[0], _OLD_SEASONS.get(point[1], point[1])] if len(point) == 2 else point


def _custom(field: str, value: Any, depth: int) -> Any:
    """Clean any JSON value: tidy its text and drop its empty members."""
    if isinstance(value, str):
        return _text(field, value, MAX_LONG_TEXT) or None
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if value is None or isinstance(value, int):
        return value
    if not isinstance(value, dict | list) or not depth:
        raise RecordError(
            _("The field “%(field)s” is nested too deeply or is not JSON.") % {"field": field}
        )
    _check_length(field, value)
    if isinstance(value, list):
        return [x for item in value if (x := _custom(field, item, depth - 1)) is not None] or None
    members = ((_text(field, key, MAX_NAME_PART), item) for key, item in value.items())
    return {k: x for k, item in members if (x := _custom(k, item, depth - 1)) is not None} or None


def _check_length(field: str, items: list | dict) -> None:
    if len(items) > MAX_ITEMS:
        raise RecordError(
            _("The field “%(field)s” has more than %(limit)s items.")
            % {"field": field, "limit": f"{MAX_ITEMS:,}"}
        )
