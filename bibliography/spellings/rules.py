"""The ways in which one name is a spelling of another.

Each rule looks its candidates up in an index, and passes over a crowd of them, so its time grows
with the number of names and not with its square. No rule joins names whose marks differ.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import TypeVar

from babel import Locale
from rapidfuzz.distance import OSA

from bibliography.duplicates.agreement import shortens
from bibliography.search.folding import fold_name
from bibliography.spellings.fields import Field, Usage
from bibliography.spellings.names import Name

# A name with more candidates than this is too vague to be told.
MAX_CANDIDATES = 100
# The fewest letters in a mistyped word: among others, and when it is the whole name.
TYPO_LETTERS, LONE_TYPO_LETTERS = 5, 8
# A word that more names than this have is a word of its own, and no slip.
TYPO_NAMES = 2
# Shorter initialisms fit a name by chance, so the records must bear them out.
TELLING_INITIALS = 4
# The fewest letters that a title keeps when a catalogue cuts it off.
CUT_OFF_LETTERS = 35

_SUBTITLE = re.compile(r": | \(|, | [-–—] |(?<=\w{4})\. ")
_QUALIFIER = re.compile(r", ?| \(")
_PERIODICAL = frozenset({"journal", "review", "revue", "revista", "zeitschrift", "quarterly"})
_SECTION = frozenset({"abteilung", "branch", "reihe", "section", "serie", "series"})

Key = TypeVar("Key", bound=Hashable)


@dataclass(eq=False, slots=True)
class Entry:
    """The spellings that have one key. `name` is that of the first, which is the commonest."""

    name: Name
    spellings: list[str]
    usage: Usage


# An entry, and those that it may be a spelling of.
Proposal = tuple[Entry, list[Entry]]


def plurals(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose "Tones" for "tone"."""
    by_key = {entry.name.key: entry for entry in entries}
    for entry in entries:
        letters, marks = entry.name.key
        if len(letters) < TYPO_LETTERS or entry.name.is_initialism or letters.endswith("ss"):
            continue
        for ending, singular in (("s", ""), ("ies", "y")):
            key = letters.removesuffix(ending) + singular, marks
            if letters.endswith(ending) and key in by_key:
                yield entry, [by_key[key]]


def typos(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose "Sino-Tibentan Languages" for "Sino-Tibetan Languages"."""
    names_with = Counter(word for entry in entries for word in set(entry.name.words))

    def keys(name: Name) -> Iterator[Hashable]:
        # One slip leaves either the start or the end of a word as it was.
        for place, word in enumerate(name.words):
            if len(word) >= TYPO_LETTERS:
                others = hash((name.words[:place], name.words[place + 1 :], name.marks))
                yield others, word[0], word[1]
                yield others, word[0], word[-2:]

    for crowd in _index(entries, keys).values():
        if 1 < len(crowd) <= MAX_CANDIDATES:
            crowd.sort(key=lambda entry: -entry.usage.count)
            for place, entry in enumerate(crowd):
                for other in crowd[:place]:
                    if _is_slip(entry.name, other.name, field, names_with):
                        yield entry, [other]


def _is_slip(one: Name, other: Name, field: Field, names_with: Counter[str]) -> bool:
    if OSA.distance(one.letters, other.letters, score_cutoff=1) != 1:
        return False
    a, b = next(pair for pair in zip(one.words, other.words, strict=True) if pair[0] != pair[1])
    if len(one.words) == 1 or field is Field.KEYWORD:
        # With no phrase to hold it, a changed letter or ending makes another word: "phonemics".
        is_changed = len(a) == len(b) and sorted(a) != sorted(b)
        if is_changed or a[-1] != b[-1] or min(len(a), len(b)) < LONE_TYPO_LETTERS:
            return False
    is_plural = a.removesuffix("s") == b.removesuffix("s") and len(one.words) > 2
    return is_plural or min(names_with[a], names_with[b]) <= TYPO_NAMES


def subtitles(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose "Area Studies" for "Area Studies: A Review" and "The Area Studies Journal"."""
    by_key = {entry.name.key: entry for entry in entries}
    for entry in entries:
        words, marks = entry.name.words, entry.name.marks
        bare = by_key.get(("".join(words[:-1]), marks))
        if bare and len(words) > 2 and words[-1] == "journal":
            yield entry, [bare]
        for cut in _SUBTITLE.finditer(text := entry.spellings[0]):
            head = Name.of(text[: cut.start()], field)
            bare = by_key.get(head.key)
            tail = words[len(head.words) :]
            if bare and bare is not entry and head.marks == marks and _SECTION.isdisjoint(tail):
                is_described = not _PERIODICAL.isdisjoint(tail)
                if is_described or _is_one_book(entry, bare) or entry.usage.agrees_with(bare.usage):
                    yield entry, [bare]


def cut_off_titles(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose a long title of a book for the same title with its end."""
    long = [entry for entry in entries if len(entry.name.letters) >= CUT_OFF_LETTERS]
    for entry, other in pairwise(sorted(long, key=lambda entry: entry.name.letters)):
        is_start = other.name.letters.startswith(entry.name.letters)
        if is_start and entry.name.marks == other.name.marks and _is_one_book(entry, other):
            yield entry, [other]


def _is_one_book(one: Entry, other: Entry) -> bool:
    return len(one.usage.years) == 1 and one.usage.years == other.usage.years


def truncations(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose "J. Am. Orient. Soc." for "Journal of the American Oriental Society"."""

    def keys(name: Name) -> list[Hashable]:
        shape = name.initials, name.marks
        return [
            shape,
            *((shape, n, word[:3]) for n, word in enumerate(name.words) if len(word) > 2),
        ]

    entries = [entry for entry in entries if len(entry.name.words) > 1]
    index = _index(entries, keys)
    for entry in entries:
        crowd = min((index[key] for key in keys(entry.name)), key=len)
        if 1 < len(crowd) <= MAX_CANDIDATES:
            full = [other for other in crowd if _truncates(entry.name, other.name)]
            # One that is itself short for another says nothing more.
            yield entry, [a for a in full if not any(_truncates(a.name, b.name) for b in full)]


def _truncates(short: Name, full: Name) -> bool:
    cut = [(a, b) for a, b in zip(short.words, full.words, strict=True) if a != b]
    if not cut or not all(shortens(a, b) and not a.isdigit() for a, b in cut):
        return False
    # Without a full stop, one shorter word is only another word: "Asia", "Asian".
    return any(a in short.dotted or len(a) == 1 for a, _b in cut) or (
        sum(len(b) - len(a) > 2 for a, b in cut) > 1
    )


def initialisms(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose "JAOS" for "Journal of the American Oriental Society"."""
    index = _index(entries, lambda name: [] if name.marks else [name.initials])
    for entry in entries:
        crowd = index.get(entry.name.letters, []) if entry.name.is_initialism else []
        if len(entry.name.letters) < TELLING_INITIALS and len(crowd) <= MAX_CANDIDATES:
            crowd = [other for other in crowd if entry.usage.agrees_with(other.usage)]
        if len(crowd) <= MAX_CANDIDATES:
            yield entry, crowd


def qualified_places(entries: Sequence[Entry], field: Field) -> Iterator[Proposal]:
    """Propose "Ann Arbor, MI" for "Ann Arbor, Michigan", and "Ann Arbor" if there is no other."""
    by_key = {entry.name.key: entry for entry in entries}
    regions_of: dict[tuple[str, tuple[str, ...]], list[tuple[str, Entry]]] = defaultdict(list)
    for entry in entries:
        town, *rest = _QUALIFIER.split(entry.spellings[0])
        regions = [region for each in rest if (region := fold_name(each))]
        # "London, New York" is two places.
        is_list = any(
            Name.of(each, field).key in by_key and fold_name(each) not in _countries()
            for each in rest
        )
        if regions and not is_list and not re.search("[;/&]| and ", entry.spellings[0]):
            regions_of[Name.of(town, field).key].append((regions[0], entry))
    for key, qualified in regions_of.items():
        if len(qualified) <= MAX_CANDIDATES:
            qualified.sort(key=lambda each: -len(each[0]))
            for place, (region, entry) in enumerate(qualified):
                yield (
                    entry,
                    [other for full, other in qualified[:place] if _is_region(region, full)],
                )
            if (bare := by_key.get(key)) and any(_may_qualify(bare, *each) for each in qualified):
                yield bare, [entry for _region, entry in qualified]


def _may_qualify(bare: Entry, region: str, entry: Entry) -> bool:
    """Say whether a town may be the one in a region.

    A rare "London, Ontario" says nothing of many a "London", unless they share a publisher.
    """
    is_rarer = entry.usage.count < bare.usage.count
    return not is_rarer or region in _countries() or bool(bare.usage.agrees_with(entry.usage))


def _is_region(short: str, full: str) -> bool:
    """Say whether a region is short for another: "MA", "Mass.", "N.Y." or "TX"."""
    letters, rest = short.replace(" ", ""), iter(full)
    is_short = short == full or len(letters) <= TYPO_LETTERS
    return is_short and letters[0] == full[0] and all(letter in rest for letter in letters)


@cache
def _countries() -> frozenset[str]:
    return frozenset(map(fold_name, Locale("en").territories.values()))


def _index(
    entries: Iterable[Entry], keys: Callable[[Name], Iterable[Key]]
) -> dict[Key, list[Entry]]:
    index = defaultdict(list)
    for entry in entries:
        for key in keys(entry.name):
            index[key].append(entry)
    return index


# In order: what is joined early is no longer a rival when a vaguer rule has to choose.
RULES = {
    Field.CONTAINER: (typos, subtitles, cut_off_titles, truncations, initialisms),
    Field.PUBLISHER: (typos, truncations, initialisms),
    Field.PLACE: (typos, qualified_places),
    Field.SERIES: (typos, truncations, initialisms),
    Field.KEYWORD: (plurals, typos),
}
