"""Whether two records are one article, under its own title and under a translated one.

The titles say nothing then, and the journal's name may be translated too. What is left is the
place, the authors in whatever script, and the titles' languages.
"""

import re
from collections.abc import Sequence

from anyascii import anyascii
from rapidfuzz import fuzz

from bibliography.duplicates import agreement, keys
from bibliography.duplicates.profiles import Author, Profile
from bibliography.formats.language_guessing import guess_language, likeliest_language
from bibliography.search.folding import fold_name

# Of two romanisations of a name, from 0 to 100.
SAME_SOUND = 80
# Of the start that a word shares with its cognate: "linguistics", "linguistique".
COGNATE_LETTERS = 5

# One reviewer's notices of several books, in several languages, may all be given the same pages.
_REVIEW = re.compile(
    r"(?:book )?rev(?:iew)? of\b|(?:book review|compte rendu|resena|resenha|re[cz]ens|rez |рец)"
)
# What systems of romanisation write differently: "Čajkovskij", "Tchaikovsky", "Tschaikowski".
_SOUNDS = [
    (re.compile(written), sound)
    for written, sound in (
        (r"t?s?ch|t[sz]|cz", "c"),
        (r"(?<=[^aeiou])h", ""),
        (r"[jy]", "i"),
        (r"w|ff$", "v"),
        (r"ou|oo", "u"),
        (r"q", "k"),
        (r"(.)\1+", r"\1"),
    )
]
# Vowels, and the consonants that are romanised as vowels or in several ways.
_UNSTEADY = re.compile(r"[aeiouvhg]")
_HAN = re.compile("[\u3400-\u9fff]")
# Arabic and Hebrew leave most vowels unwritten.
_ABJAD = re.compile("[\u0590-\u06ff]")
_BEYOND_LATIN = re.compile("[^\x00-\u02ff\u1e00-\u1eff]")


def is_one_article(a: Profile, b: Profile) -> bool:
    """Say whether two records with unlike titles are one article, titled in two languages."""
    if not _share_a_place(a, b) or a.notices != b.notices or _is_review(a) or _is_review(b):
        return False
    authors = _same_people(a.authors, b.authors)
    if authors is False or not _languages_may_differ(a, b):
        return False
    # Every journal has a page 1, and some have one in every issue.
    starts_an_issue = a.pages is not None and a.pages[0] == 1
    if authors and not starts_an_issue:
        return True
    if not _languages_clearly_differ(a, b):
        return False
    if authors:
        return _journals_may_agree(a, b)
    if starts_an_issue:
        return False
    # Characters that we cannot read as the author does are still as many names.
    are_as_many = len(a.authors) == len(b.authors) > 0
    return _journals_may_agree(a, b) if are_as_many else bool(agreement.venues(a.venue, b.venue))


def _share_a_place(a: Profile, b: Profile) -> bool:
    return (
        (a.year, a.volume, a.pages) == (b.year, b.volume, b.pages)
        and all((a.year, a.volume, keys.is_run(a.pages)))
        and False not in (agreement.values(a.issue, b.issue), agreement.values(a.doi, b.doi))
    )


def _is_review(work: Profile) -> bool:
    return work.is_review or bool(_REVIEW.match(work.title))


def _languages_may_differ(a: Profile, b: Profile) -> bool:
    ours, theirs = (
        likeliest_language(each.written_title) if each.letters else each.language for each in (a, b)
    )
    return ours != theirs and "" not in (ours, theirs)


def _languages_clearly_differ(a: Profile, b: Profile) -> bool:
    ours, theirs = (guess_language({"title": each.written_title}) for each in (a, b))
    return ours != theirs or _scripts_differ(a.letters, b.letters)


def _scripts_differ(a: str, b: str) -> bool:
    return bool(_BEYOND_LATIN.search(a)) != bool(_BEYOND_LATIN.search(b))


def _journals_may_agree(a: Profile, b: Profile) -> bool:
    """Say whether one journal's name may be an abbreviation or a translation of the other's."""
    if agreement.venues(a.venue, b.venue) or _scripts_differ(a.venue, b.venue):
        return True
    ours, theirs = (
        {word[:COGNATE_LETTERS] for word in each.venue.split() if len(word) >= COGNATE_LETTERS}
        for each in (a, b)
    )
    are_cognate = bool(ours & theirs - {"journ", "revie", "bulle", "inter", "studi"})
    return are_cognate or fuzz.ratio(_sound(a.venue), _sound(b.venue)) >= SAME_SOUND


def _same_people(a: Sequence[Author], b: Sequence[Author]) -> bool | None:
    """Compare authors across scripts and romanisations. None means that it cannot be told."""
    if (plainly := agreement.people(a, b)) is not False:
        return plainly
    few, many = sorted((a, b), key=len)
    if 2 * sum(any(_sound_alike(one, other) for other in many) for one in few) > len(few):
        return True
    # Chinese characters are romanised as Mandarin, but Japanese or Cantonese reads them otherwise.
    ours, theirs = ("".join(each[0].words) for each in (a, b))
    return None if _HAN.search(ours + theirs) and _scripts_differ(ours, theirs) else False


def _sound_alike(a: Author, b: Author) -> bool:
    written = "".join(a.words), "".join(b.words)
    # In one script, the given names count: "Ivanov, Petr" is not "Ivanoff, Anna".
    have_initials = a.initials and b.initials and not _scripts_differ(*written)
    if have_initials and not agreement.overlap(_sound(a.initials), _sound(b.initials)):
        return False
    lacks_vowels = bool(_ABJAD.search("".join(written)))
    return any(
        _consonants(ours) == _consonants(theirs) != ""
        if lacks_vowels
        else fuzz.ratio(ours, theirs) >= SAME_SOUND
        for ours in _readings(a)
        for theirs in _readings(b)
    )


def _consonants(sound: str) -> str:
    return _UNSTEADY.sub("", sound).replace("z", "d")


def _readings(author: Author) -> set[str]:
    """Return the sounds of the surname and of the whole name, which Chinese writes as one word."""
    surname = "".join(author.surname).removeprefix("ال")
    # Most Chinese and Korean surnames are the first character.
    first = [surname[0]] if _HAN.match(surname) or "\uac00" <= surname[0] <= "\ud7af" else []
    return {_sound(text) for text in (surname, "".join(author.words), *first)} - {""}


def _sound(text: str) -> str:
    text = fold_name(anyascii(text)).replace(" ", "")
    for written, sound in _SOUNDS:
        text = written.sub(sound, text)
    return text
