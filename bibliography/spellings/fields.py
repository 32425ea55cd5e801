"""The fields whose spellings are clustered, and what their records say of each spelling."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from bibliography.formats import Record, dates
from bibliography.formats.records import KEYWORD

# A longer value is a note that strayed into the field.
MAX_LENGTH = 500
# Records date one volume further apart than this only if they mean two journals.
_YEARS_OF_ONE_VOLUME = 3

_ISSN = re.compile(r"\b([0-9]{4})-?([0-9]{3})[0-9X]\b", re.I)
_VOLUME = re.compile(r"[0-9]{1,4}(?![0-9])")


class Field(StrEnum):
    """Each value is the field's name in CSL."""

    CONTAINER = "container-title"
    PUBLISHER = "publisher"
    PLACE = "publisher-place"
    SERIES = "collection-title"
    KEYWORD = "keyword"

    @property
    def evidence(self) -> tuple[str, ...]:
        """The other texts of a record that `usages` reads."""
        if self is Field.CONTAINER:
            return ("ISSN", "volume")
        return (_COMPANIONS[self].value,) if self in _COMPANIONS else ()

    def spellings_in(self, stored: str | None) -> list[str]:
        """Return the spellings in a record's value, each once. Only keywords have several."""
        values = KEYWORD.findall(stored or "") if self is Field.KEYWORD else [stored or ""]
        return [each for each in dict.fromkeys(values) if 0 < len(each) <= MAX_LENGTH]


# Two spellings are likelier to be one name if their records agree on this other field.
_COMPANIONS = {
    Field.PUBLISHER: Field.PLACE,
    Field.PLACE: Field.PUBLISHER,
    Field.SERIES: Field.PUBLISHER,
}


@dataclass(slots=True)
class Usage:
    """What the records with one spelling have to say of it."""

    count: int = 0
    years: set[int] = field(default_factory=set)
    # A volume's number, and its year.
    volumes: set[tuple[int, int]] = field(default_factory=set)
    # A journal's ISSNs, a publisher's places, or the publishers of a place or a series.
    companions: set[str] = field(default_factory=set)

    def add(self, other: "Usage") -> None:
        self.count += other.count
        self.years |= other.years
        self.volumes |= other.volumes
        self.companions |= other.companions

    def agrees_with(self, other: "Usage") -> bool | None:
        """Say whether the records bear out that two spellings are one name. None if they cannot."""
        if not self.companions.isdisjoint(other.companions):
            return True
        few, many = sorted((self.volumes, other.volumes), key=len)
        if not few:
            return None
        # A journal has about a volume a year, so its volumes lead back to the same first year.
        starts = {year - volume + slack for volume, year in many for slack in (-1, 0, 1)}
        if 2 * sum(year - volume in starts for volume, year in few) > len(few):
            return True
        years: dict[int, list[int]] = {}
        for volume, year in many:
            years.setdefault(volume, []).append(year)
        gaps = [
            min(abs(y - year) for y in years[volume]) for volume, year in few if volume in years
        ]
        return False if gaps and min(gaps) > _YEARS_OF_ONE_VOLUME else None


def usages(records: Iterable[Record], field: Field) -> dict[str, Usage]:
    """Gather what some records say of each of a field's spellings."""
    found: dict[str, Usage] = {}
    for record in records:
        for spelling in field.spellings_in(record.get(field)):
            _note(found.setdefault(spelling, Usage()), record, field)
    return found


def _note(usage: Usage, record: Record, field: Field) -> None:
    usage.count += 1
    if field in _COMPANIONS and (companion := record.get(_COMPANIONS[field])):
        usage.companions.add(companion.casefold())
    if field is Field.CONTAINER:
        usage.companions.update(map("".join, _ISSN.findall(record.get("ISSN", ""))))
        if year := dates.year_of(record):
            usage.years.add(year)
            if volume := _VOLUME.match(record.get("volume", "")):
                usage.volumes.add((int(volume[0]), year))
