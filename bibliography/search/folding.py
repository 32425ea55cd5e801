"""One spelling for text that readers take to be the same, used for both index and query.

Stored keys are made with these functions, so a change here needs a migration that remakes them.
"""

import re
import unicodedata

from escrutinio.folding import fold_name as fold_name

# Alone or joined to "and", "with", "like", "so" or "for"; two letters must remain.
_ARABIC_ARTICLE = re.compile(r"(?<![^ ])(?:[وبكف]?ال|لل)+(?=[^ ]{2})")
# Scripts written without spaces: a CJK character, or a Thai or Lao letter with its signs.
_UNSPACED = re.compile(
    "[\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U000323af]"
    "|[\u0e01-\u0edf][\u0e31\u0e34-\u0e3a\u0e47-\u0e4e\u0eb1\u0eb4-\u0ebc\u0ec8-\u0ece]*"
)
# What Urdu, Sindhi and Pashto keyboards give for Arabic letters. Names' keys keep them apart.
_KEYBOARD_FORMS = str.maketrans("ۃہھۿےېۍںڪٲٳ", "ههههييينكاا")
# Apostrophes, and what is typed for ayn, hamza, soft and hard signs, geresh and gershayim.
APOSTROPHES = "'’‘‛`´′″׳״·"
_MARK_IN_A_WORD = re.compile(f'[{APOSTROPHES}"”](?<=\\S.)[{APOSTROPHES}]*(?=\\w)')
# Letters that are written as two where they cannot be typed.
DIGRAPHS = {"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"}
# Persian's half space is typed as a space, too.
_WRITTEN_OUT = str.maketrans(DIGRAPHS | {"\u200c": " "})
_CAN_BE_WRITTEN_OUT = re.compile(f"[{''.join(DIGRAPHS)}\u0308\u030a\u200c]", re.I)


def fold(text: str) -> str:
    """Fold text for searching.

    Beyond `fold_name`, it unifies Arabic letters, drops their article and splits unspaced scripts.
    """
    text = fold_name(text)
    if text.isascii():
        return text
    text = _ARABIC_ARTICLE.sub("", with_arabic_letters(text))
    return " ".join(_UNSPACED.sub(r" \g<0> ", text).split())


def with_arabic_letters(text: str) -> str:
    return text.translate(_KEYBOARD_FORMS)


def spellings(text: str) -> list[str]:
    """Return the text, and then the other ways to type it, which fold differently.

    No one spelling would do: "O’Hara" is sought as "ohara", but "l’amour" as "amour", and
    "Müller" as both "muller" and "mueller".
    """
    found = [text]
    if (joined := _MARK_IN_A_WORD.sub("", text)) != text:
        found.append(joined)
    if not text.isascii() and _CAN_BE_WRITTEN_OUT.search(text):
        found += [unicodedata.normalize("NFC", s).lower().translate(_WRITTEN_OUT) for s in found]
    return found
