"""Guessing the language of a title whose record states none."""

import re
from functools import cache
from typing import Any

from . import markup
from .base import Record

# A title is short, and with more to choose from, a language is often taken for its neighbour.
_LANGUAGES = (
    "ar ca cs da de el en es fa fi fr he hi hu id it ja ko la nl no pl pt ro ru sv tr uk ur vi zh"
)
_MIN_PROBABILITY = 0.5
_MIN_ODDS_AGAINST_ENGLISH = 30
_LETTERS_READ = 300
# These settle it, even in a title that quotes another language.
_ENGLISH_WORD = re.compile(r"\b(?:the|of|and|with|from)\b")


def guess_language(record: Record) -> str:
    """Return the code of the title's language, if none is stated and it is clearly not English."""
    if "language" in record:
        return ""
    title = markup.plain(record.get("title", "")[:_LETTERS_READ]).lower()
    if (title.isascii() and " " not in title) or _ENGLISH_WORD.search(title):
        return ""
    ranked = _identifier().rank(title)
    code, probability = ranked[0]
    needed = max(_MIN_PROBABILITY, _MIN_ODDS_AGAINST_ENGLISH * dict(ranked)["en"])
    return code if probability >= needed else ""


def likeliest_language(title: str) -> str:
    """Return the code of the language that a title most resembles, however slightly."""
    code: str = _identifier().classify(markup.plain(title[:_LETTERS_READ]).lower())[0]
    return code


@cache
def _identifier() -> Any:
    """Load the model on first use, since that takes a second."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    identifier = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    identifier.set_languages(_LANGUAGES.split())
    return identifier
