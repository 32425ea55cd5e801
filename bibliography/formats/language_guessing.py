"""Guessing the language of a record that states none.

`guess_language` is a hint for forms and citation styles. `detect_language` is surer, and is what
editors are offered to store.
"""

import re
from collections import defaultdict
from functools import cache
from typing import Any

from . import markup
from .base import Record
from .languages import language_code

# A title is short, and with more to choose from, a language is often taken for its neighbour.
_LANGUAGES = (
    "ar ca cs da de el en es fa fi fr he hi hu id it ja ko la nl no pl pt ro ru sv tr uk ur vi zh"
)
_MIN_PROBABILITY = 0.5
_MIN_ODDS_AGAINST_ENGLISH = 30
_LETTERS_READ = 300
# These settle it, even in a title that quotes another language.
_ENGLISH_WORD = re.compile(r"\b(?:the|of|and|with|from)\b")

# Chosen by benchmarks/languages.py.
MIN_CONFIDENCE = 0.55
# A language outside `_LANGUAGES` is often just the nearest to a romanised title.
_MIN_CONFIDENCE_IF_RARE = 0.95
# Cataloguers put their translations and remarks in square brackets.
_BRACKETED = re.compile(r"\[[^\]]*\]?")
# A title's few words cannot tell these spoken varieties from the written standard.
_WRITTEN_AS = {"wuu": "zh", "yue": "zh", "ary": "ar", "arz": "ar"}


def guess_language(record: Record) -> str:
    """Return the code of the title's language, if none is stated and it is clearly not English."""
    if "language" in record:
        return ""
    title = markup.plain(record.get("title", "")[:_LETTERS_READ]).lower()
    if (title.isascii() and " " not in title) or _ENGLISH_WORD.search(title):
        return ""
    ranked = _identifier(_LANGUAGES).rank(title)
    code, probability = ranked[0]
    needed = max(_MIN_PROBABILITY, _MIN_ODDS_AGAINST_ENGLISH * dict(ranked)["en"])
    return code if probability >= needed else ""


def likeliest_language(title: str) -> str:
    """Return the code of the language that a title most resembles, however slightly."""
    code: str = _identifier(_LANGUAGES).classify(markup.plain(title[:_LETTERS_READ]).lower())[0]
    return code


def detect_language(record: Record, min_confidence: float = MIN_CONFIDENCE) -> str:
    """Return the code of the title's language, if none is stated and there is little doubt.

    An abstract can only confirm the title's, since many works have theirs in English.
    """
    if "language" in record:
        return ""
    title = _BRACKETED.sub(" ", record.get("title", "")[:_LETTERS_READ])
    code, confidence = _likeliest(title)
    # An English title that quotes a longer one, as a review's does, may be either.
    if code != "en" and _ENGLISH_WORD.search(title.lower()):
        return ""
    needed = min_confidence if code in _LANGUAGES.split() else _MIN_CONFIDENCE_IF_RARE
    if confidence < needed and "abstract" in record:
        of_abstract, its_confidence = _likeliest(record["abstract"][:_LETTERS_READ])
        confidence = its_confidence if of_abstract == code else confidence
    return language_code(code) if confidence >= needed else ""


def _likeliest(text: str) -> tuple[str, float]:
    """Return a language and its probability, among all that the model knows."""
    if not any(map(str.isalpha, text)):
        return "", 0
    probabilities: dict[str, float] = defaultdict(float)
    for code, probability in _identifier().rank(markup.plain(text).lower()):
        probabilities[_WRITTEN_AS.get(code, code)] += probability
    return max(probabilities.items(), key=lambda item: item[1])


@cache
def _identifier(languages: str = "") -> Any:
    """Load the model for these languages, or for all, on first use, since that takes a second."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    identifier = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    identifier.set_languages(languages.split() or None)
    return identifier
