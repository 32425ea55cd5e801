"""Made-up records whose words, authors and journals are as unevenly used as real ones.

Every word is invented. Frequencies follow Zipf's law, so a search meets both words that a fifth of
the records hold and words that only one does.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, count
from typing import Generic, TypeVar

from bibliography.formats import Record

T = TypeVar("T")

SYLLABLES = [c + v for c in [*"bcdfglmnprstvz", "ch", "ll", "tr"] for v in [*"aeiou", "ó", "en"]]
# They stand between a title's other words, as articles and prepositions do.
LITTLE_WORDS = ("de", "la", "the", "of", "en", "and", "y", "in")
TYPES = {"article-journal": 58, "book": 16, "chapter": 14, "paper-conference": 8, "thesis": 4}
LANGUAGES = {"en": 50, "es": 30, "fr": 8, "de": 6, "it": 4, "pt": 2}
SHARE_WITH_ABSTRACT = 0.4


class Zipf(Generic[T]):
    """Draws the item of rank r with a chance proportional to 1 / (r + `flatness`)."""

    def __init__(self, items: Sequence[T], flatness: int) -> None:
        self.items = items
        self._cumulative = list(accumulate(1 / (r + flatness) for r in range(len(items))))

    def draw(self, chance: random.Random, k: int = 1) -> list[T]:
        return chance.choices(self.items, cum_weights=self._cumulative, k=k)


def invented(how_many: int, seed: str) -> list[str]:
    chance, found = random.Random(seed), dict[str, None]()
    while len(found) < how_many:
        found["".join(chance.choices(SYLLABLES, k=chance.randint(2, 4)))] = None
    return list(found)


@cache
def vocabulary() -> Zipf[str]:
    return Zipf(invented(100_000, "words"), flatness=20)


@cache
def _people() -> Zipf[dict[str, str]]:
    chance = random.Random("people")
    families, given = Zipf(invented(40_000, "families"), 20), invented(2000, "given")
    names = [
        {"family": family.title(), "given": chance.choice(given).title()}
        for family in families.draw(chance, 150_000)
    ]
    return Zipf(names, flatness=100)


@cache
def _venues() -> Zipf[str]:
    chance = random.Random("venues")
    return Zipf([prose(chance, 3).title() for _ in range(4000)], flatness=5)


def prose(chance: random.Random, length: int) -> str:
    """That many telling words, with little ones between some."""
    first, *others = vocabulary().draw(chance, length)
    joined = (f"{chance.choice(LITTLE_WORDS)} {w}" if chance.random() < 0.4 else w for w in others)
    return " ".join([first.title(), *joined])


def records(seed: str) -> Iterator[Record]:
    """Without end, so that a small site's records are the first of a large one's."""
    chance = random.Random(seed)
    return (_record(chance, f"{seed}{number}") for number in count())


def _record(chance: random.Random, key: str) -> Record:
    kind = _weighted(chance, TYPES)
    record: Record = {
        "type": kind,
        "citation-key": key,
        "title": prose(chance, chance.randint(3, 9)),
        "author": _people().draw(chance, chance.choice((1, 1, 1, 2, 2, 3, 5))),
        "issued": {"date-parts": [[max(2025 - int(chance.expovariate(1 / 18)), 1605)]]},
        "language": _weighted(chance, LANGUAGES),
    }
    [venue], page = _venues().draw(chance), chance.randint(1, 900)
    if kind in ("book", "thesis"):
        record["publisher"] = venue
    else:
        record |= {"container-title": venue, "page": f"{page}-{page + chance.randint(2, 30)}"}
    if kind == "article-journal":
        record |= {"volume": str(chance.randint(1, 90)), "DOI": f"10.5555/{key}"}
    if chance.random() < SHARE_WITH_ABSTRACT:
        record["abstract"] = f"{prose(chance, chance.randint(40, 110))}."
    return record


def _weighted(chance: random.Random, weights: dict[str, int]) -> str:
    return chance.choices(list(weights), list(weights.values()))[0]
