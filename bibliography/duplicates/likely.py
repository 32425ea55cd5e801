"""Public works that are probably the same as a given one, for a member to judge."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Window
from django.db.models.functions import RowNumber

from bibliography.duplicates import certain, matcher
from bibliography.duplicates.keys import keys
from bibliography.duplicates.matcher import Ground
from bibliography.duplicates.profiles import Profile
from bibliography.formats import Record, dates
from bibliography.models import Citation
from bibliography.models.likeness import LikenessKey
from bibliography.revisions.changes import Change, Row
from escrutinio import bulk
from moderation.models import Member

MOST_SHOWN = 3
# Of the works that share one key, such as every "Editorial" of a year, only the latest are read.
MOST_PER_KEY = 50
# Fields in which two editions of one work differ. The year is compared too.
EDITION_FIELDS = ("edition", "volume", "translator")


@dataclass(frozen=True)
class Match:
    citation: Citation
    ground: Ground
    # `old` is the public work's value.
    differences: list[Row]
    # The differing fields which suggest another edition rather than a duplicate.
    doubts: list[str]


def for_citations(citations: Sequence[Citation]) -> dict[int, list[Match]]:
    """The likeliest matches of each, by id, in one query."""
    candidates = _candidates([citation.record for citation in citations])
    return {
        citation.pk: _likeliest(citation.record, others - {citation})
        for citation, others in zip(citations, candidates, strict=True)
    }


def to_warn_of(member: Member, record: Record) -> list[Match]:
    """What to show before adding a record. A certain duplicate is refused instead."""
    matches = _likeliest(record, next(_candidates([record])))
    if matches and certain.known([certain.fingerprint(record)], member):
        return []
    return matches


def differences(old: Record, new: Record) -> list[Row]:
    """The differing fields that say which work it is."""
    rows = Change.between(old, new).rows()
    return [row for row in rows if row.field not in certain.COMMENTARY and row.old != row.new]


def update(citations: Sequence[Citation]) -> None:
    """Follow a change to these citations. Only public ones can be found."""
    LikenessKey.objects.filter(citation__in=bulk.ids_of(citations)).delete()
    rows = [
        (each.pk, key) for each in citations if each.is_public for key in hashed_keys(each.record)
    ]
    bulk.insert(LikenessKey, ("citation", "key"), rows)


def hashed_keys(record: Record) -> set[int]:
    return set(map(_hash, keys(record)))


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)


def _candidates(records: Sequence[Record]) -> Iterator[set[Citation]]:
    wanted = [hashed_keys(record) for record in records]
    rows = (
        LikenessKey.objects.filter(key__in=set().union(*wanted))
        .annotate(place=Window(RowNumber(), partition_by="key", order_by="-citation_id"))
        .filter(place__lte=MOST_PER_KEY)
    )
    holders = defaultdict(list)
    for row in rows.select_related("citation"):
        holders[row.key].append(row.citation)
    return ({citation for key in each for citation in holders[key]} for each in wanted)


def _likeliest(record: Record, others: set[Citation]) -> list[Match]:
    profile = Profile.of(record)
    matches = [
        _match(record, other, likeness.ground)
        for other in others
        if (likeness := matcher.compare(profile, Profile.of(other.record)))
    ]
    return sorted(matches, key=_rank)[:MOST_SHOWN]


def _match(record: Record, other: Citation, ground: Ground) -> Match:
    rows = differences(other.record, record)
    telling = {*EDITION_FIELDS, *(["issued"] if dates.year_of(record) != other.year else [])}
    doubts = [row.label for row in rows if row.field in telling and row.old and row.new]
    return Match(other, ground, rows, doubts)


def _rank(match: Match) -> tuple[int, ...]:
    strength = list(Ground).index(match.ground)
    return strength, len(match.doubts), len(match.differences), match.citation.pk
