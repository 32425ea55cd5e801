"""A record reduced to what the matcher compares. An empty value means that it is not known."""

import re
from dataclasses import dataclass
from typing import Self

from bibliography.duplicates import keys
from bibliography.formats import Record, dates, languages, structure
from bibliography.search.folding import fold_name

MOST_NAMES = 30
# Longer texts are cut, so that no record makes a comparison slow.
MOST_LETTERS = 500
# A title this long is seldom chosen twice.
DISTINCTIVE_LETTERS = 30

_FORMS = {
    "article-journal": "article",
    "paper-conference": "paper",
    "chapter": "paper",
    "book": "book",
    "thesis": "thesis",
    "report": "report",
    "dataset": "dataset",
    "software": "software",
}
_LETTERED_PART = re.compile(r"\b(?:part|volume|vol|appendix|series) ([a-h])\b")
_LANGUAGE_NAME = re.compile(r"\b[A-Z](?:\+\+|#)")
_NOTED_VOLUME = re.compile(r"(?:vol|volume|volumen|tome|tomo|band|bd) (\w+)$")
_NOTICES = {
    "correction": re.compile(r"\b(?:errat(?:um|a)|corrigend(?:um|a)|correction|addendum)\b"),
    "retraction": re.compile(r"\bretraction\b"),
    "reply": re.compile(r"\b(?:reply|replies|rejoinder|(?<! in )respon(?:se|ds?))\b"),
    "comment": re.compile(r"^re\b|\b(?:comments?|commentary|discussion) (?:on|of)\b"),
}
# Databases title a correction with the place of what it corrects: Web of Science as "The title
# (vol 12, pg 34, 2005)", and Embase as "The title (The Journal (2005) 12 (34-56))".
_CORRECTED_PLACE = re.compile(
    r"\(vol\.? \d+, pg\.? \w+.*|\([^()]+\([^()]*\d{4}\) \d[^()]*\([^()]+\)[^()]*\).*", re.I
)
_HEADING = re.compile(
    r"\b(?:editors?|editorial|preface|foreword|introduction|reviews?|letters?|message|news"
    r"|contents|obituary|announcements?|abstracts|column)\b|^index\b|\bindex$"
)
# Words that many publishers' names share.
_IMPRINT_WORDS = frozenset(
    "and books co company de ediciones editions editorial inc ltd of press publisher publishers"  # noqa: SIM905
    " publishing the university up verlag".split()
)
_NO_KEYS: frozenset[str] = frozenset()
_NOBODY = frozenset({"anonymous", "anon", "unknown", "others", "et"})


@dataclass(frozen=True, slots=True)
class Author:
    surname: tuple[str, ...]
    # With the given names, since sources disagree on where the surname begins.
    words: tuple[str, ...]
    initials: str


@dataclass(frozen=True, slots=True)
class Profile:
    """A record reduced to what the matcher compares.

    It holds tuples, not sets: a scan keeps every profile in memory, and sets are far larger.
    """

    title: str
    letters: str
    # The numbers in the title, however written, which tell the parts of a series apart.
    numbers: tuple[str, ...]
    notices: tuple[str, ...]
    authors: tuple[Author, ...]
    first_surname: str
    translators: tuple[Author, ...]
    language: str
    form: str
    year: int
    venue: str
    edition: str
    part: str
    volume: str
    issue: str
    pages: tuple[int, int] | None
    doi: str
    isbns: tuple[str, ...]
    # Whether the title is one that a periodical uses again and again, such as "Editorial".
    is_heading: bool = False
    # Only of a work that stands alone: who edited its author's text, and its publisher's name.
    editors: tuple[Author, ...] = ()
    imprint: tuple[str, ...] = ()
    # Its citation key, and those of the records that it is related to.
    key: str = ""
    linked_keys: frozenset[str] = _NO_KEYS
    # Only of a work in a volume: the title with its accents, by which its language is told.
    written_title: str = ""
    is_review: bool = False

    @classmethod
    def of(cls, record: Record) -> Self:
        written, corrects = _CORRECTED_PLACE.subn("", record.get("title", "")[: 2 * MOST_LETTERS])
        title = keys.title_of({"title": written})[:MOST_LETTERS]
        letters = title.replace(" ", "")
        edition = record.get("edition") or record.get("version", "")
        venue = fold_name(record.get("container-title", ""))[:MOST_LETTERS]
        alone = {} if venue else record
        marks = {*_LETTERED_PART.findall(title), *_LANGUAGE_NAME.findall(written)}
        return cls(
            title=title,
            letters=letters,
            numbers=tuple(sorted({*keys.numbers_in(title), *marks})),
            notices=_notices(f"{title} correction" if corrects else title),
            authors=_authors(keys.creators_of(record)),
            first_surname=keys.first_surname(record),
            translators=_authors(record.get("translator", [])),
            language=languages.language_code(record.get("language", "")),
            form=_FORMS.get(record.get("type", ""), ""),
            year=dates.year_of(record) or 0,
            venue="" if venue in _NOBODY else venue,
            edition=".".join(keys.numbers_in(fold_name(edition))) or fold_name(edition)[:3],
            part=keys.first_number(record.get("part") or record.get("part-number", "")),
            volume=keys.first_number(record.get("volume") or _noted_volume(alone)),
            issue=keys.first_number(record.get("issue") or record.get("number", "")),
            pages=keys.page_range(record.get("page", "")),
            doi=keys.doi_of(record),
            isbns=tuple(keys.isbns_of(record)),
            is_heading=len(letters) < DISTINCTIVE_LETTERS and bool(_HEADING.search(title)),
            editors=_authors(alone.get("editor", [])) if "author" in alone else (),
            imprint=_imprint(alone.get("publisher", "")),
            key=record.get("citation-key", ""),
            linked_keys=frozenset(each.target for each in structure.links(record)) or _NO_KEYS,
            written_title=written if "volume" in record else "",
            is_review=record.get("type", "").startswith("review") or "reviewed-title" in record,
        )


def _noted_volume(record: Record) -> str:
    found = _NOTED_VOLUME.match(fold_name(record.get("note", "")[:MOST_LETTERS]))
    return found[1] if found else ""


def _imprint(publisher: str) -> tuple[str, ...]:
    """Return the telling words of a publisher's name, and its initials."""
    words = fold_name(publisher[:MOST_LETTERS].replace(".", "")).split()
    telling = [word for word in words if word not in _IMPRINT_WORDS]
    return (*telling, "".join(word[0] for word in words)) if len(words) > 1 else tuple(telling)


def _notices(title: str) -> tuple[str, ...]:
    return tuple(kind for kind, pattern in _NOTICES.items() if pattern.search(title))


def _authors(names: list[dict[str, str]]) -> tuple[Author, ...]:
    authors = []
    for name in names[:MOST_NAMES]:
        surname = keys.surname_words(name)
        given = fold_name(name.get("given", "")).split()
        if surname and surname[0] not in _NOBODY:
            authors.append(
                Author(
                    surname=tuple([word for word in surname if len(word) > 1] or surname),
                    words=tuple(surname + given),
                    initials="".join(word[0] for word in given),
                )
            )
    return tuple(authors)
