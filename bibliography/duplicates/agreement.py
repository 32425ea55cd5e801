"""Whether two records agree on one thing. None means that one of them does not say."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache

from rapidfuzz import fuzz

from bibliography.duplicates.profiles import Author, Profile

# Similarities, from 0 to 100.
SAME_TITLE = 93
SIMILAR_TITLE = 80
SAME_WORD = 75
SAME_VENUE = 90
# Of the shorter title, for it to be taken as the longer one without its subtitle.
LEAST_STEM_LETTERS = 10
SHORT_WORD = 3

FILLERS = frozenset({"the", "a", "an", "of", "and", "on", "in", "for", "to", "de", "la", "et"})
# A word with one of these and the same word with another, or with none, mean different things.
_PREFIX = re.compile(
    r"(?:hyper|hypo|micro|macro|inter|intra|extra|endo|exo|ante|anti|pre|post|non|un|wo|fe)(?=...)"
)
_MEETING = re.compile(r"\b(?:conf|proc|symp|workshop|congress|meeting)")


class Titles(IntEnum):
    DIFFERENT = 0
    # Alike, but a word of one has given way to another: "in men", "in mice".
    REWORDED = 1
    # One has words that the other lacks, such as a subtitle.
    EXTENDED = 2
    SAME = 3


def values(a: str, b: str) -> bool | None:
    return a == b if a and b else None


def overlap(a: Iterable[str], b: Iterable[str]) -> bool:
    return not set(a).isdisjoint(b)


def titles(a: Profile, b: Profile) -> Titles:
    short, long = sorted((a.letters, b.letters), key=len)
    if not short:
        return Titles.DIFFERENT
    if short == long:
        return Titles.SAME
    if len(short) >= LEAST_STEM_LETTERS and short in long:
        return Titles.EXTENDED
    if not fuzz.ratio(short, long, score_cutoff=SIMILAR_TITLE):
        return Titles.DIFFERENT
    extra = _words_lacking(a, b), _words_lacking(b, a)
    if all(extra) or _are_opposed(a, b):
        return Titles.REWORDED
    return Titles.EXTENDED if any(extra) or fuzz.ratio(short, long) < SAME_TITLE else Titles.SAME


def people(a: Sequence[Author], b: Sequence[Author]) -> bool | None:
    """Say whether most of the shorter list of people is in the longer, in any order."""
    if not a or not b:
        return None
    few, many = sorted((a, b), key=len)
    shared = sum(any(_same_person(one, other) for other in many) for one in few)
    return shared * 2 > len(few) or (shared * 2 == len(few) and _same_person(a[0], b[0]))


def pages(a: Profile, b: Profile) -> bool | None:
    if not a.pages or not b.pages:
        return None
    (first, last), (later_first, later_last) = sorted((a.pages, b.pages))
    if first == later_first or (last == later_last and later_first < last):
        return True
    # An online article is cited both by its number and by its own pages, counted from 1.
    return None if first == 1 < last and later_first == later_last else False


def publishers(a: Profile, b: Profile) -> bool | None:
    if not a.imprint or not b.imprint:
        return None
    return any(_same_word(ours, theirs) for ours in a.imprint for theirs in b.imprint)


def is_shifted(a: Profile, b: Profile) -> bool:
    """Whether one has no volume because its volume and issue slid into the next two columns."""
    slid, whole = (b, a) if a.volume else (a, b)
    if slid.volume or not slid.pages:
        return False
    return bool(whole.volume) and (slid.issue, str(slid.pages[1])) == (whole.volume, whole.issue)


@lru_cache(maxsize=4096)
def venues(a: str, b: str) -> bool | None:
    if not a or not b:
        return None
    ours, theirs = ([word for word in each.split() if word not in FILLERS] for each in (a, b))
    if _abbreviates(ours, theirs) or _abbreviates(theirs, ours):
        return True
    if fuzz.ratio(a, b, score_cutoff=SAME_VENUE):
        return True
    # One meeting goes by names that have nothing in common.
    return None if _MEETING.search(a) and _MEETING.search(b) else False


def _abbreviates(short: list[str], full: list[str]) -> bool:
    """Say whether one name abbreviates another.

    "J Biol Chem" and "JBC" both abbreviate "Journal of Biological Chemistry".
    """
    if len(short) == 1 and len(short[0]) > 2 and short[0] in "".join(word[0] for word in full):
        return True
    rest = iter(full)
    return all(any(shortens(word, other) for other in rest) for word in short)


def shortens(word: str, full: str) -> bool:
    """Say whether a word is short for another, by cutting or by contraction, as in "Natl"."""
    rest = iter(full)
    return word[:3] == full[: len(word[:3])] and all(letter in rest for letter in word)


def _words_lacking(a: Profile, b: Profile) -> bool:
    """Whether `a` has a word that `b` lacks in any spelling."""
    theirs = b.title.split()
    return any(
        (len(word) <= SHORT_WORD or word not in b.letters)
        and not any(_same_word(word, other) for other in theirs)
        for word in set(a.title.split()).difference(theirs, FILLERS)
    )


def _are_opposed(a: Profile, b: Profile) -> bool:
    """Say whether two titles hold opposite words, however alike they look.

    Examples are "hyperthyroid" and "hypothyroid", or "men" and "women".
    """
    ours, theirs = set(a.title.split()), set(b.title.split())
    # One written with a hyphen is found whole among the letters.
    return any(
        _stem(one) == _stem(other) and not (one in b.letters and other in a.letters)
        for one in ours - theirs
        for other in theirs - ours
    )


def _stem(word: str) -> str:
    return word[prefix.end() :] if (prefix := _PREFIX.match(word)) else word


def _same_word(a: str, b: str) -> bool:
    return bool(fuzz.ratio(a, b, score_cutoff=SAME_WORD))


def _same_person(a: Author, b: Author) -> bool:
    is_swapped = overlap(a.surname, b.words) and overlap(b.surname, a.words)
    if is_swapped and not overlap(a.surname, b.surname):
        return True
    if a.initials and b.initials and not overlap(a.initials, b.initials):
        return False
    return any(_same_word(ours, theirs) for ours in a.surname for theirs in b.surname)
