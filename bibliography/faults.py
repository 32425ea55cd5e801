"""Faults in a stored record: impossible dates, bad ISBNs, leftover markup, titles in capitals.

`Citation.faults` holds them as bits, so a change to a rule needs a migration that empties that
column and queues `worklists.tasks.find_faults`.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html.entities import html5
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from bibliography import mistakes
from bibliography.formats import Record, dates, isbn, markup
from bibliography.formats.schema import DATE_FIELDS, NAME_FIELDS, TITLE_FIELDS

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# A field's name, and a sentence that says what is wrong in it.
Finding = tuple[str, str]

_DATES, _NAMES = frozenset(DATE_FIELDS), frozenset(NAME_FIELDS)
# Notes may quote anything, and links and identifiers have a syntax of their own.
_PROSE = frozenset((*TITLE_FIELDS, "abstract", "keyword", "publisher", "publisher-place", "genre"))

_MATHEMATICS = re.compile(r"\$[^$]{1,300}\$|\\\([^$]{1,300}?\\\)|\\\[[^$]{1,300}?\\\]")
# What the bytes that continue a UTF-8 character look like when read as Latin-1 or Windows-1252.
_MISREAD = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
_LEFTOVER = re.compile(
    r"\\(?:[a-zA-Z]+|[\"'`^~&%_#])"
    # Not any word in angle brackets, which is how linguists write a letter or cite a title.
    r"|</[a-zA-Z][\w:-]*+>|<(?:br|sub|sup|[a-zA-Z][\w:-]*+ [\w:-]+=[^<>]{0,200}+) ?/?>"
    r"|&(?:#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|(?P<entity>[A-Za-z][A-Za-z0-9]{1,31};))"
    # The American Institute of Physics writes scripts so.
    r"|\[[Ss]u[bp] [^\]]{1,30}\]"
    # After a capital, these are the real letters of a word in capitals: “IRMÃ”.
    rf"|(?<![A-Z])[ÂÃÄÅ]{_MISREAD}|(?:[ÎÏÐÑØÙ]{_MISREAD}){{2}}|â€{_MISREAD}?|\ufffd"
)
# Every leftover has one of these, and they are far quicker to look for.
_SUSPECT = re.compile("[\\\\<&\\[ÂÃÄÅÎÏÐÑØÙ€\ufffd]")

_WORD = re.compile(r"[^\W\d_]{2,}")
# Cherokee is ordinarily written in what Unicode calls its capitals.
_CHEROKEE = re.compile("[\u13a0-\u13f5]")
# By a title's number of words: the length of a word that is unlikely to be an acronym.
_LONG_WORD = {1: 10, 2: 7, 3: 7}


@dataclass(frozen=True)
class Fault:
    label: "StrOrPromise"
    find: Callable[[Record], Iterator[Finding]]


def _impossible_dates(record: Record) -> Iterator[Finding]:
    for field in sorted(_DATES.intersection(record)):
        points = record[field].get("date-parts", ())
        is_plain = len(points) == 1 and points[0][0] <= dates.LATEST_YEAR
        if not is_plain and (problem := mistakes.date_problem(dates.date_text(record[field]))):
            yield field, problem


def _bad_isbns(record: Record) -> Iterator[Finding]:
    for number in isbn.mistyped_in(record.get("ISBN", "")):
        yield "ISBN", _("The check digit of %(isbn)s is wrong.") % {"isbn": number}


def _leftover_markup(record: Record) -> Iterator[Finding]:
    for field, value in record.items():
        if field in _NAMES:
            value = " ".join([part for name in value for part in name.values()])
        elif field not in _PROSE:
            continue
        if _SUSPECT.search(value) and (leftover := _first_leftover(value)):
            yield field, _("“%(text)s” is markup or a garbled letter.") % {"text": leftover}


def _first_leftover(text: str) -> str:
    for found in _LEFTOVER.finditer(_MATHEMATICS.sub(" ", markup.plain(text))):
        # "R&D;" is no entity.
        if not found["entity"] or found["entity"] in html5:
            return found[0]
    return ""


def _title_in_capitals(record: Record) -> Iterator[Finding]:
    title = markup.plain(record.get("title", ""))
    if not title.isupper() or _CHEROKEE.search(title):
        return
    # Letters without case count against it, so that an acronym in a Chinese title is no fault.
    is_mostly_cased = 2 * sum(map(str.isupper, title)) > sum(map(str.isalpha, title))
    words = _WORD.findall(title)
    if is_mostly_cased and words and max(map(len, words)) >= _LONG_WORD.get(len(words), 0):
        yield "title", _("It is all in capitals.")


# A fault's place here is its bit, so add new ones at the end.
FAULTS = {
    "date": Fault(gettext_lazy("Impossible date"), _impossible_dates),
    "isbn": Fault(gettext_lazy("Wrong ISBN check digit"), _bad_isbns),
    "markup": Fault(gettext_lazy("Leftover markup"), _leftover_markup),
    "capitals": Fault(gettext_lazy("Title in capitals"), _title_in_capitals),
}


def bits_of(record: Record) -> int:
    """Return a number with a bit for each fault that a cleaned record has."""
    return sum(1 << bit for bit, fault in enumerate(FAULTS.values()) if any(fault.find(record)))


def names_in(bits: int) -> list[str]:
    """Name the faults in a number from `bits_of`."""
    return [name for bit, name in enumerate(FAULTS) if bits >> bit & 1]
