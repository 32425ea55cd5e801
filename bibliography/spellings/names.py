"""A spelling reduced to what the rules of clustering compare."""

import re
from dataclasses import dataclass
from typing import Self

from bibliography.duplicates.agreement import FILLERS
from bibliography.duplicates.keys import NUMERALS
from bibliography.formats import markup
from bibliography.search.folding import APOSTROPHES, fold_name
from bibliography.spellings.fields import Field

# Abbreviations drop these, in the languages that most names are in.
_FILLERS = FILLERS | frozenset(
    "at das del della dell der des di die du e fur het i l le les los und voor y zur".split()  # noqa: SIM905
)
# What a publisher's name may have or lack. Not "Press": a university is not its press.
_COMPANY_WORDS = frozenset(
    "ag bv cie co company corp corporation gmbh inc kg limited llc ltd publ publisher publishers"  # noqa: SIM905
    " publishing verlag".split()
)
_SUPPLEMENT = re.compile(r"\b(?:suppl\w*|beihefte?|n s|new ser\w*|nouvelle serie|neue folge)\b")
_ORDINAL = re.compile(r"([0-9]{1,9})(?:st|nd|rd|th|e|er|eme)?")
# Numerals beyond those that are put in digits, which one letter can turn into another.
_HIGH_NUMERAL = re.compile(r"(?=..)(?:l|xl|xx)x{0,3}(?:ix|iv|v?i{0,3})")
_DIGITS = re.compile(r"[0-9]{1,9}")
# "Series A", "Physical Review B" or "Part C: Applications", but not "A Journal" or "J. A. Smith".
_PART = re.compile(r"(?<=\w)[.,:]? \(?([A-H])\)?(?=\.?$|[:,]| [-–(0-9])")
_ELISION = re.compile(f"\\b[dl][{APOSTROPHES}]", re.I)
_APOSTROPHE = re.compile(f"[{APOSTROPHES}]")
_SIGN = re.compile(r"(?<=[A-Za-z])(?:\+\+|[#*])")
_DOTTED = re.compile(r"(\w+)\.")
_INITIALISM = re.compile(r"(?:[A-Z]\.? ?){2,10}")
_INITIALS = re.compile(r"^(?:[A-Z]\. ?)+(?=\w{2,}\W*$)")
_GLOSS = re.compile(r" ?\(([A-Z]{2,10})\)")


@dataclass(frozen=True, slots=True)
class Name:
    # Folded, without fillers, and with each number in digits.
    words: tuple[str, ...]
    # The numbers and letters that tell parts, years and meetings apart.
    marks: tuple[str, ...]
    # The words that were written with a full stop.
    dotted: frozenset[str]
    is_initialism: bool

    @classmethod
    def of(cls, spelling: str, field: Field) -> Self:
        text = markup.plain(spelling)
        if _INITIALISM.fullmatch(text):
            return cls((fold_name(text).replace(" ", ""),), (), frozenset(), is_initialism=True)
        if field is Field.PUBLISHER:
            text = _INITIALS.sub("", text)
        if gloss := _GLOSS.search(text):
            rest = cls.of(_GLOSS.sub("", text), field)
            if rest.initials == gloss[1].lower():
                return rest
        folded = fold_name(_APOSTROPHE.sub("", _ELISION.sub("", text)))
        dotted = frozenset(map(fold_name, _DOTTED.findall(text)))
        words = _telling_words(folded, dotted, field)
        marks = (
            *_DIGITS.findall(" ".join(words)),
            *filter(_HIGH_NUMERAL.fullmatch, words),
            *_PART.findall(text),
            *_SIGN.findall(text),
            *(["supplement"] if _SUPPLEMENT.search(folded) else []),
        )
        return cls(words, marks, dotted, is_initialism=False)

    @property
    def letters(self) -> str:
        return "".join(self.words)

    @property
    def key(self) -> tuple[str, tuple[str, ...]]:
        """Equal for spellings that differ only in case, accents, punctuation and small words."""
        return self.letters, self.marks

    @property
    def initials(self) -> str:
        return "".join(word[0] for word in self.words)

    @property
    def is_abbreviated(self) -> bool:
        return self.is_initialism or 2 * len(self.dotted) >= len(self.words) > 1


def _telling_words(folded: str, dotted: frozenset[str], field: Field) -> tuple[str, ...]:
    words = folded.split()
    if field is Field.KEYWORD:
        return tuple(words)
    kept = [
        word
        for place, word in enumerate(words, 1)
        # With a full stop or at the end, a small word is none: "Mod. L. Notes", "Bloomington, IN".
        if (word not in _FILLERS or word in dotted or place == len(words))
        and not (field is Field.PUBLISHER and word in _COMPANY_WORDS)
    ]
    return tuple(map(_in_digits, kept or words))


def _in_digits(word: str) -> str:
    return str(int(number[1])) if (number := _ORDINAL.fullmatch(word)) else NUMERALS.get(word, word)
