"""Short texts that a record shares with its likely duplicates, so an index can find them.

They are stored, so a change here needs a migration that queues `tasks.remake_likeness_keys`.
"""

import re
from collections.abc import Iterator

from bibliography.formats import Record, dates, markup
from bibliography.search.folding import fold_name

# A slip or a subtitle spoils one end of a title, seldom both.
START_LENGTH = 10
END_LENGTH = 24

_ISBN = re.compile(r"(?<!\d)(97[89])?(\d{9})[\dX](?!\d)")
# What databases append: "[Chinese]", "[Review] [45 refs]". A title may itself stand in brackets.
_NOTES = re.compile(r"(?<=[^\s\[])\s?\[[^\[\]]*\]?(?=[\s.]*+(?:\[|$))")
_ARTICLES = ("the ", "a ", "an ")
_PARTICLES = frozenset(
    {
        "al",
        "da",
        "das",
        "de",
        "del",
        "den",
        "der",
        "di",
        "dos",
        "du",
        "el",
        "la",
        "le",
        "van",
        "von",
    }
)
NUMERALS = {
    word: str(number)
    for series in (
        "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx",
        "one two three four five six seven eight nine ten",
        "first second third fourth fifth sixth seventh eighth ninth tenth",
    )
    for number, word in enumerate(series.split(), 1)
}
_NUMBER = re.compile(r"\d{1,9}")
_PAGES = re.compile(r"(\d{1,9})(?:\s*[-\u2010-\u2015]+\s*[A-Za-z]*(\d{1,9}))?")


def keys(record: Record) -> Iterator[str]:
    if doi := doi_of(record):
        yield f"DOI {doi}"
    letters = title_of(record).replace(" ", "")
    # The chapters of a book all carry its ISBN.
    part = letters[:END_LENGTH] if "container-title" in record else ""
    for isbn in isbns_of(record):
        yield f"ISBN {isbn} {part}"
    if letters:
        yield f"start {letters[:START_LENGTH]} {first_surname(record)}"
        yield f"end {letters[-END_LENGTH:]} {dates.year_of(record)}"
    # In a short title the two ends overlap, and one slip can spoil both.
    if 0 < len(letters) < START_LENGTH + END_LENGTH and (surname := first_surname(record)):
        yield f"by {surname} {dates.year_of(record)}"
    # All that is left to go by when the title and the journal's name are translated.
    if "volume" in record and is_run(pages := page_range(record.get("page", ""))):
        yield f"place {dates.year_of(record)} {first_number(record['volume'])} {pages}"


def title_of(record: Record) -> str:
    """Return the title folded, without a leading article or a database's notes."""
    text = markup.plain(record.get("title", "")).replace("&", " and ")
    title = fold_name(_NOTES.sub("", text) if "[" in text else text)
    return title.partition(" ")[2] if title.startswith(_ARTICLES) else title


def doi_of(record: Record) -> str:
    doi: str = record.get("DOI", "")
    return doi.casefold() if doi.startswith("10.") else ""


def isbns_of(record: Record) -> list[str]:
    """Return the record's ISBNs without their check digits.

    A book's 10-digit and 13-digit numbers are then the same.
    """
    found = _ISBN.findall(record.get("ISBN", "").upper().replace("-", ""))
    return [f"{prefix or 978}{digits}" for prefix, digits in found]


def creators_of(record: Record) -> list[dict[str, str]]:
    return record.get("author") or record.get("editor") or []


def surname_words(name: dict[str, str]) -> list[str]:
    words = fold_name(name.get("family") or name.get("literal", "")).split()
    return [word for word in words if word not in _PARTICLES] or words


def first_surname(record: Record) -> str:
    """Return the first word of the first creator's surname. Catalogues often drop the second."""
    return next((word for name in creators_of(record)[:1] for word in surname_words(name)), "")


def numbers_in(text: str) -> list[str]:
    digits = " ".join(NUMERALS.get(word, word) for word in text.split())
    return [str(int(number)) for number in _NUMBER.findall(digits)]


def first_number(text: str) -> str:
    return next(iter(numbers_in(fold_name(text))), "")


def page_range(text: str) -> tuple[int, int] | None:
    match = _PAGES.search(text)
    if not match:
        return None
    first, last = match[1], match[2] or match[1]
    # "1234-56" ends on page 1256.
    last = first[: max(0, len(first) - len(last))] + last
    return (int(first), int(last)) if int(first) <= int(last) else None


def is_run(pages: tuple[int, int] | None) -> bool:
    """Say whether these are three pages or more. Reviews and abstracts may share one or two."""
    return pages is not None and pages[1] - pages[0] > 1
