"""Which names may be one person's. Nothing here reads the database.

Names are put in blocks that share a key, and each is compared with the next few of its block. So
the time grows with the number of names, however many share a surname.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from rapidfuzz.distance import OSA

from bibliography.duplicates.keys import surname_words
from bibliography.models.likely_people import NameLikeness
from bibliography.search.folding import fold_name

NEIGHBOURS = 50
# In a shorter word, another letter makes another name: "Chan", "Chen".
LEAST_MISSPELLED = 5
# A surname that more people bear is no slip of the pen.
RARE_SURNAME = 3
LEAST_SHORTENED = 3
# "KL" is two initials, but "KAREN" is a name.
MOST_JOINED_INITIALS = 3
# One name says less than the other, and so may fit several people.
_OMISSIONS = (NameLikeness.INITIALS, NameLikeness.FULLER, NameLikeness.SHORTENED)
_NOBODY = frozenset({"anon", "anonymous", "others", "etal", "unknown"})


@dataclass(frozen=True, slots=True)
class Name:
    """A name in folded words. A body's name is all `family`."""

    family: tuple[str, ...]
    given: tuple[str, ...]
    # The family name's letters, without particles such as "van".
    surname: str
    suffix: str

    @classmethod
    def of(cls, inverted: str) -> Self:
        family, given, suffix = (*inverted.split(",", 2), "", "")[:3]
        words = []
        for word in given.split():
            are_initials = word.isupper() and len(word) <= MOST_JOINED_INITIALS
            words += fold_name(" ".join(word) if are_initials else word).split()
        surname = "".join(surname_words({"family": family}))
        return cls(tuple(fold_name(family).split()), tuple(words), surname, fold_name(suffix))

    @property
    def letters(self) -> str:
        return "".join(self.family + self.given)

    @property
    def swapped(self) -> str:
        return "".join(self.given + self.family)

    @property
    def first(self) -> str:
        """The first given name, unless it is only an initial."""
        return self.given[0] if self.given and len(self.given[0]) > 1 else ""


@dataclass(frozen=True, slots=True)
class NamePair:
    first: int
    second: int
    likeness: NameLikeness
    # How many others the vaguer name fits, who cannot be the person with the fuller one.
    rivals: int
    # How many people bear the surname, or the rarer of the two.
    bearers: int


def similar(names: Mapping[int, Name], rest: Callable[[], None] = lambda: None) -> list[NamePair]:
    """Find the pairs of names that may be one person's, each with the lower id first."""
    bearers = Counter(name.surname for name in names.values())
    found = {}
    for block in _blocks(names):
        for rank, one in enumerate(block):
            rest()
            for other in block[rank + 1 : rank + 1 + NEIGHBOURS]:
                if how := likeness(names[one], names[other], bearers):
                    found[min(one, other), max(one, other)] = how
    fuller = defaultdict(list)
    for pair, how in found.items():
        if how in _OMISSIONS:
            vague, full = _vaguer_first(pair, names)
            fuller[vague].append(names[full])
    pairs = []
    for pair, how in found.items():
        rest()
        vague, full = _vaguer_first(pair, names)
        others = fuller[vague] if how in _OMISSIONS else ()
        rivals = sum(not likeness(names[full], each, bearers) for each in others)
        pairs.append(NamePair(*pair, how, rivals, min(bearers[names[e].surname] for e in pair)))
    return pairs


def likeness(a: Name, b: Name, bearers: Mapping[str, int]) -> NameLikeness | None:
    """Say how two names may be one person's. `bearers` counts the people of each surname."""
    if a.suffix and b.suffix and a.suffix != b.suffix:
        return None
    if a.letters == b.letters and _count_initials(a) == _count_initials(b):
        return NameLikeness.SPACING if a.suffix == b.suffix else NameLikeness.FULLER
    if a.surname == b.surname and a.given and b.given:
        return _given_names_likeness(a, b)
    if _are_swapped(a, b):
        return NameLikeness.ORDER
    if not a.first or a.first != b.first or not _fit(a.given, b.given):
        return None
    short, long = sorted((a.family, b.family), key=len)
    if len(short) < len(long) and short in (long[: len(short)], long[-len(short) :]):
        return NameLikeness.FULLER
    is_rare = min(bearers[a.surname], bearers[b.surname]) <= RARE_SURNAME
    return NameLikeness.SPELLING if is_rare and _is_slip(a.surname, b.surname) else None


def _given_names_likeness(a: Name, b: Name) -> NameLikeness | None:
    if _fit(a.given, b.given):
        return NameLikeness.FULLER if a.first and b.first else NameLikeness.INITIALS
    if not (a.first and b.first) or a.first == b.first or not _fit(a.given[1:], b.given[1:]):
        return None
    short, long = sorted((a.first, b.first), key=len)
    if len(short) >= LEAST_SHORTENED and long.startswith(short):
        return NameLikeness.SHORTENED
    return NameLikeness.SPELLING if _is_slip(short, long) else None


def _fit(a: Sequence[str], b: Sequence[str]) -> bool:
    """Say whether given names agree but for initials, and later names that one leaves out."""
    few, many = sorted((a, b), key=len)
    if not few:
        return True
    rest = iter(many[1:])
    return _may_be(few[0], many[0]) and all(
        any(_may_be(word, other) for other in rest) for word in few[1:]
    )


def _may_be(a: str, b: str) -> bool:
    return a in (b, b[0]) or b == a[0]


def _are_swapped(a: Name, b: Name) -> bool:
    ours, theirs = sorted(a.family + a.given), sorted(b.family + b.given)
    return ours == theirs or a.swapped == b.letters or a.letters == b.swapped


def _is_slip(a: str, b: str) -> bool:
    return min(len(a), len(b)) >= LEAST_MISSPELLED and OSA.distance(a, b, score_cutoff=1) == 1


def _count_initials(name: Name) -> int:
    """Count the initials of a name that starts with one: "A. L." is not "Al"."""
    return sum(len(word) == 1 for word in name.given) if not name.first else 0


def _vaguer_first(pair: tuple[int, int], names: Mapping[int, Name]) -> list[int]:
    return sorted(pair, key=lambda pk: (len(names[pk].first), len(names[pk].letters)))


def _blocks(names: Mapping[int, Name]) -> Iterator[list[int]]:
    for keys in (_same_letters, _same_initial, _same_given_name):
        blocks = defaultdict(list)
        for pk, name in names.items():
            for key in keys(name) if name.surname and name.surname not in _NOBODY else ():
                blocks[key].append(pk)
        for block in blocks.values():
            if len(block) > 1:
                yield sorted(block, key=lambda pk: (names[pk].surname, names[pk].given))


def _same_letters(name: Name) -> set[str]:
    return {name.letters, name.swapped, " ".join(sorted(name.family + name.given))}


def _same_initial(name: Name) -> set[str]:
    return {f"{name.surname} {name.given[0][0]}"} if name.given else set()


def _same_given_name(name: Name) -> set[str]:
    """A slip or a second surname spoils one end of the family name, seldom both."""
    start, end = name.surname[:2], name.surname[-2:]
    return {f"{name.first} {start}-", f"{name.first} -{end}"} if name.first else set()
