"""What the index holds of a record: folded words in four columns."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from bibliography.field_uses import places
from bibliography.formats import Record, markup, names, other_forms
from bibliography.formats.dates import year_of
from bibliography.formats.schema import NAME_FIELDS
from bibliography.search.folding import fold, spellings

# Stands between two values, so that no phrase runs from one into the next. Folding never yields it.
GAP = "¶"

MAX_WORD_LENGTH = 64
# A tsvector has room for 16,383 positions and one megabyte. Both databases keep to that.
MAX_COLUMN_WORDS = 4_000
MAX_COLUMN_LENGTH = 50_000

_LONG_WORD = re.compile(f"( [^ ]{{{MAX_WORD_LENGTH}}})[^ ]+")
_STANDARD_NUMBER = re.compile(r"\d[\d-]{6,15}[\dXx]|\d[\d ]{8,15}[\dXx]")


class Column(StrEnum):
    """A column of the search index. They are listed in order of weight."""

    TITLE = "title"
    NAMES = "names"
    CONTAINER = "container"
    BODY = "body"


Document = dict[Column, str]
# The words of each column, in any order. Those of the body are listed as often as they occur.
Words = tuple[list[str], ...]

_TITLES = ("title", "title-short", "original-title", "part-title", "volume-title")
_CONTAINERS = (
    *("container-title", "container-title-short", "collection-title", "event-title"),
    *("reviewed-title", "keyword"),
)
_BODY = (
    *("DOI", "ISBN", "ISSN", "PMID", "PMCID", "citation-key"),
    *("publisher", "publisher-place", "genre", "abstract", "note", "annote"),
)


@dataclass
class Additions:
    """What members have added to a record: its translations and its tags."""

    titles: list[str] = field(default_factory=list)
    abstracts: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    # The names of its subjects, and of the broader ones.
    subjects: list[str] = field(default_factory=list)
    # The ids that sources gave it, or a record that was merged into it.
    identifiers: list[str] = field(default_factory=list)
    # The preferred names and variants of the people whom it credits.
    names: list[str] = field(default_factory=list)


def document(
    record: Record, added: Additions | None = None, public_fields: Collection[str] = ()
) -> Document:
    """Return a record's words. `public_fields` names those of the site's own that are searched."""
    added = added or Additions()
    body = [str(year_of(record) or ""), *_bare_numbers(record), *_values(record, _BODY)]
    body += map(markup.plain, added.abstracts)
    body += added.identifiers
    if public_fields:
        body += map(places.as_text, places.find(record, public_fields).values())
    titles = [*_values(record, _TITLES), *map(markup.plain, added.titles)]
    return {
        Column.TITLE: _column(_in_every_spelling(titles)),
        Column.NAMES: _column(_in_every_spelling(_name_forms(record, added.names))),
        Column.CONTAINER: _column(
            _in_every_spelling([*_values(record, _CONTAINERS), *added.tags, *added.subjects])
        ),
        Column.BODY: _column([*body, *_respelled_words(body)]),
    }


def searchable(text: str) -> str:
    """Fold text as both the index and a query spell it."""
    text = fold(text)
    return _LONG_WORD.sub(r"\1", f" {text}")[1:] if len(text) > MAX_WORD_LENGTH else text


def _column(values: Iterable[str]) -> str:
    distinct = filter(None, dict.fromkeys(map(searchable, dict.fromkeys(values))))
    text = f" {GAP} ".join(distinct)[:MAX_COLUMN_LENGTH]
    if text.count(" ") < MAX_COLUMN_WORDS:
        return text.rstrip()
    return " ".join(text.split()[:MAX_COLUMN_WORDS])


def _in_every_spelling(values: Iterable[str]) -> list[str]:
    """Return the values and then their other spellings, which a full column loses first."""
    spelled = [spellings(value) for value in dict.fromkeys(values)]
    return [each[0] for each in spelled] + [other for each in spelled for other in each[1:]]


def _respelled_words(values: Iterable[str]) -> Iterator[str]:
    """Yield the other spellings of single words, so that no abstract is indexed twice."""
    for value in values:
        text, *others = spellings(value)
        if others:
            words = set(text.lower().split())
            yield from (
                word for other in others for word in other.lower().split() if word not in words
            )


def _values(record: Record, fields: Sequence[str]) -> list[str]:
    texts = [record[name] for name in fields if name in record] + _other_forms(record, fields)
    return list(map(markup.plain, texts))


def _other_forms(record: Record, fields: Sequence[str]) -> list[str]:
    if "custom" not in record:
        return []
    return [text for name, text in other_forms.texts(record) if name in fields]


def _name_forms(record: Record, added: Iterable[str]) -> Iterator[str]:
    """Each name in both orders, whole and short: "Miguel Cervantes", "Cervantes, Miguel"."""
    for role in filter(record.__contains__, NAME_FIELDS):
        for name in record[role]:
            yield names.natural(name)
            if "given" in name and "family" in name:
                yield names.inverted(name)
                yield f"{name['given'].partition(' ')[0]} {name['family']}"
                yield f"{name['family'].partition(' ')[0]}, {name['given']}"
    for listed in _other_forms(record, NAME_FIELDS):
        for text in listed.split("; "):
            yield text
            yield names.natural(names.parse_name(text))
    for text in added:
        name = names.parse_name(text)
        yield from (text, names.natural(name), names.inverted(name))


def _bare_numbers(record: Record) -> list[str]:
    """Return the ISBNs and ISSNs without their hyphens, which no two sources place alike."""
    numbers = _STANDARD_NUMBER.findall(", ".join(_values(record, ("ISBN", "ISSN"))))
    return [number.replace("-", "").replace(" ", "") for number in numbers]
