"""A record's fields in their original script, and its titles in other languages.

CSL has no place for either: its `original-title` is that of a work which was translated.
"""

from collections.abc import Iterator

from .base import Record
from .schema import NAME_FIELDS, TEXT_FIELDS

ORIGINAL_SCRIPT = "original-script"
"""The custom field that maps CSL variables to their text in the script of the work itself."""

PARALLEL_TITLES = "parallel-titles"
"""The custom field that lists the titles which a title page gives in other languages."""


def original_script(record: Record) -> dict[str, str]:
    # A member's file may put anything in a custom field.
    forms = (record.get("custom") or {}).get(ORIGINAL_SCRIPT)
    return {
        field: text
        for field, text in (forms.items() if isinstance(forms, dict) else ())
        if isinstance(text, str) and (field in TEXT_FIELDS or field in NAME_FIELDS)
    }


def parallel_titles(record: Record) -> list[str]:
    titles = (record.get("custom") or {}).get(PARALLEL_TITLES)
    return [title for title in titles if isinstance(title, str)] if isinstance(titles, list) else []


def texts(record: Record) -> Iterator[tuple[str, str]]:
    """Yield each other form, with the variable that it is a form of."""
    yield from original_script(record).items()
    yield from (("title", title) for title in parallel_titles(record))


def with_parallel_title(record: Record, title: str) -> Record:
    titles = list(dict.fromkeys([*parallel_titles(record), title]))
    return record | {"custom": record.get("custom", {}) | {PARALLEL_TITLES: titles}}


def without_parallel_title(record: Record, title: str) -> Record:
    if title not in (titles := parallel_titles(record)):
        return record
    custom = record["custom"] | {PARALLEL_TITLES: [each for each in titles if each != title]}
    if not custom[PARALLEL_TITLES]:
        del custom[PARALLEL_TITLES]
    rest = {field: value for field, value in record.items() if field != "custom"}
    return rest | {"custom": custom} if custom else rest
