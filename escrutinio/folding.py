"""One spelling for names that differ only in case, accents or punctuation.

Stored keys are made with `fold_name`, so a change here needs a migration that remakes them.
"""

import re
import unicodedata

# Letters that Unicode does not decompose, and variants that writers use interchangeably.
_LETTERS = {
    **dict(zip("łøđðıħŧŋǥƒɓɗƙəǝɛɔɨʉ", "loddihtngfbdkeeeoiu", strict=True)),
    **{"æ": "ae", "œ": "oe", "þ": "th"},
    **dict(zip("ٱىیةۀەک", "اييهههك", strict=True)),
}
_SILENT = re.compile(
    "[\u02b9-\u02bf\u02c6-\u02cf"  # the ayn, hamza, soft sign and stress of transliteration
    "\u0300-\u036f\u0483-\u0489\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f"  # accents
    "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7"  # Hebrew points
    "\u0610-\u061a\u0621\u0640\u064b-\u065f\u0670\u06d6-\u06ed"  # hamza, tatweel, Arabic vowels
    "\u00ad\u200c-\u200f\u2060\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef]"  # invisible
)
# For UTF-8, in which the bytes of other characters are all above 127.
_ASCII = bytes(ord(c.lower() if c.isalnum() else " ") for c in map(chr, range(128)))
_ASCII += bytes(range(128, 256))
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_REMEMBERED_BELOW = 0x10000


class _Spellings(dict[int, str]):
    """A table for `str.translate` that works each character out when it is first met."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        if _SILENT.match(character):
            spelling = ""
        elif character.isdecimal():
            spelling = str(int(character))
        elif unicodedata.category(character)[0] in "LMN":
            spelling = _LETTERS.get(character, character)
        else:
            spelling = " "
        if code < _REMEMBERED_BELOW:
            self[code] = spelling
        return spelling


_SPELLINGS = _Spellings()


def fold_name(text: str) -> str:
    """Reduce text to lower-case words without accents or punctuation, joined by single spaces."""
    if text.isascii():
        return b" ".join(text.encode().translate(_ASCII).split()).decode()
    # Looking characters up is slow, and most text has only a few that need it.
    text = _BEYOND_ASCII.sub(_respelled, unicodedata.normalize("NFKD", text).casefold())
    return " ".join(unicodedata.normalize("NFC", text.encode().translate(_ASCII).decode()).split())


def _respelled(match: re.Match[str]) -> str:
    return match[0].translate(_SPELLINGS)
