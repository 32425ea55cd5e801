"""A profile's fields, and the checking of what is typed into each."""

import unicodedata
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeAlias

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from bibliography import people
from bibliography.formats import names
from bibliography.formats.text import one_line
from bibliography.models import Person
from bibliography.models.people import NAME_LENGTH, NOTE_LENGTH
from bibliography.person_profiles.authorities import AUTHORITIES
from bibliography.search.folding import fold_name
from moderation.errors import Refusal

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# Texts, by the names of their columns in `Person`.
Profile: TypeAlias = dict[str, str]

MAX_VARIANTS = 30
LABELS: "dict[str, StrOrPromise]" = {
    "preferred_name": gettext_lazy("Preferred name"),
    "variants": gettext_lazy("Other forms of the name"),
    "note": gettext_lazy("Note"),
    **{each.field: each.label for each in AUTHORITIES},
}


def profile_of(person: Person) -> Profile:
    return {field: getattr(person, field) for field in LABELS}


def clean(field: str, typed: str) -> str:
    """Return what was typed in a field as it is stored, or refuse it."""
    return _CLEANERS[field](typed)


def distinct(variants: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, variants)))


def in_one_script(name: str, other: str) -> bool:
    """Say whether two names are mostly written in the same script."""
    return _script_of(name) == _script_of(other)


def _script_of(text: str) -> str:
    # A letter's name in Unicode begins with its script: "CYRILLIC SMALL LETTER A".
    letters = filter(str.isalpha, fold_name(text))
    scripts = [unicodedata.name(letter, "").partition(" ")[0] for letter in letters]
    return max(scripts, key=scripts.count, default="")


def _preferred_name(typed: str) -> str:
    if not (text := _name(typed)):
        return ""
    if len(typed.strip().splitlines()) > 1 or ";" in text:
        raise Refusal(_("Give one name here, and any others as other forms."))
    return _within(names.editable(names.parse_name(text)), NAME_LENGTH)


def _variants(typed: str) -> str:
    lines = distinct(map(str.strip, typed.splitlines()))
    if len(lines) > MAX_VARIANTS:
        raise Refusal(_("Give at most %(limit)d forms of the name.") % {"limit": MAX_VARIANTS})
    return "\n".join(distinct(map(_name, lines)))


def _name(typed: str) -> str:
    text = _within(typed, NAME_LENGTH)
    if text and not people.key_of(names.parse_name(text)):
        raise Refusal(_("“%(text)s” is not a name: it has no letters.") % {"text": text})
    return text


def _within(typed: str, limit: int) -> str:
    text = one_line(typed)
    if len(text) > limit:
        message = _("“%(start)s…” is too long. The limit is %(limit)d characters.")
        raise Refusal(message % {"start": text[:20], "limit": limit})
    return text


_CLEANERS: dict[str, Callable[[str], str]] = {
    "preferred_name": _preferred_name,
    "variants": _variants,
    "note": lambda typed: _within(typed, NOTE_LENGTH),
    **{each.field: each.read for each in AUTHORITIES},
}
