"""The ids that ORCID, VIAF and Wikidata give to people. Only their form is checked."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from bibliography.models import Person
from moderation.errors import Refusal

# What may follow an id in an address that was copied from a browser.
_REST = r"/?(?:[?#].*)?"


@dataclass(frozen=True)
class Authority:
    # The column of `Person` that holds its id.
    field: str
    label: str
    # An id's address begins with this.
    base_url: str
    example: str
    # What an id or its address looks like. Its group is the id.
    pattern: str
    normalise: Callable[[str], str] = str.upper

    def read(self, typed: str) -> str:
        """Return the id in what was typed, as it is stored."""
        if not (text := typed.strip()):
            return ""
        found = re.fullmatch(rf"(?:https?://)?(?:www\.)?{self.pattern}{_REST}", text, re.I | re.A)
        if not found:
            message = _("Give the %(authority)s id, such as %(example)s, or its address.")
            raise Refusal(message % {"authority": self.label, "example": self.example})
        return self.normalise(found[1])


@dataclass(frozen=True)
class AuthorityId:
    authority: Authority
    value: str

    @property
    def url(self) -> str:
        return self.authority.base_url + self.value


def _checked_orcid(text: str) -> str:
    """Group an iD's digits in fours, if its last is right by ISO 7064 MOD 11-2."""
    digits, total = re.sub("[ -]", "", text).upper(), 0
    for digit in digits[:-1]:
        total = (total + int(digit)) * 2
    if digits[-1] != "0123456789X"[(12 - total % 11) % 11]:
        raise Refusal(_("This ORCID iD has a wrong digit. Copy it again from orcid.org."))
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))


AUTHORITIES = (
    Authority(
        "orcid",
        "ORCID",
        "https://orcid.org/",
        "0000-0002-1825-0097",
        r"(?:orcid\.org/)?((?:\d{4}[ -]?){3}\d{3}[\dX])",
        _checked_orcid,
    ),
    Authority(
        "viaf",
        "VIAF",
        "https://viaf.org/viaf/",
        "17220427",
        r"(?:viaf\.org/(?:[a-z]{2}/)?viaf/)?([1-9]\d{1,21})",
    ),
    Authority(
        "wikidata",
        "Wikidata",
        "https://www.wikidata.org/wiki/",
        "Q5682",
        r"(?:(?:m\.)?wikidata\.org/(?:wiki|entity)/)?(Q[1-9]\d{0,11})",
    ),
)


def ids_of(person: Person) -> list[AuthorityId]:
    return [
        AuthorityId(each, value) for each in AUTHORITIES if (value := getattr(person, each.field))
    ]
