"""The public citations as NumPy columns, held in each process.

Counting facets in arrays takes a fraction of the time that GROUP BY does.
"""

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self
from uuid import UUID

import numpy as np
from django.db.models import QuerySet
from numpy.typing import NDArray

from bibliography.models import Citation, IndexCounter, Tagging
from bibliography.search import alphabet, ranking
from bibliography.search.alphabet import Alphabet
from bibliography.search.criteria import Sort
from escrutinio.prepared import prepared

Mask = NDArray[np.bool_]
Rows = NDArray[np.intp]
# Each column is an array of its own: NumPy copies a column of a structured array to search it.
Columns = dict[str, NDArray[Any]]

NO_YEAR = np.iinfo(np.int16).min
# Facets with one value for each citation: the parameter, and where its value is stored.
CATEGORIES = {"type": "type", "language": "language", "role": "contribution__author_role"}

_ROW = np.dtype(
    [
        *(("id", "i8"), ("year", "i2"), ("title_length", "i2"), ("title_hash", "i8")),
        *(("added", "f8"), ("is_rated", "?"), ("merit", "f4"), ("boost", "f4")),
        *((name, "i2") for name in CATEGORIES),
    ]
)
_TAGGED = np.dtype([("id", "i8"), ("tag", "i8")])


def _columns(rows: Iterable[tuple[Any, ...]], layout: np.dtype[np.void]) -> Columns:
    table = np.fromiter(rows, layout)
    return {name: table[name].copy() for name in layout.names or ()}


@dataclass(frozen=True)
class Catalogue:
    """One state of the bibliography, in order of id. Threads share it, so a change makes a copy."""

    epoch: UUID | None = None
    version: int = 0
    table: Columns = field(default_factory=lambda: _columns([], _ROW))
    # For each category, the number that stands for each of its values in the table.
    codes: dict[str, dict[str, int]] = field(default_factory=lambda: {c: {} for c in CATEGORIES})
    # Each tag of each citation, once.
    tagged: Columns = field(default_factory=lambda: _columns([], _TAGGED))
    _orders: dict[Sort, Rows] = field(default_factory=dict)
    # Shared with the copies made from this one.
    _alphabets: dict[Sort, Alphabet] = field(
        default_factory=lambda: {sort: Alphabet(sort) for sort in alphabet.KEYS}
    )

    def __len__(self) -> int:
        return len(self.table["id"])

    def locate(self, ids: Sequence[int] | NDArray[np.int64]) -> tuple[Rows, Mask]:
        """The rows of the ids that are public here, and which of the ids those are."""
        rows = self._row_of_id.take(np.asarray(ids, np.int64), mode="clip")
        found = rows >= 0
        return rows[found], found

    @cached_property
    def _row_of_id(self) -> Rows:
        """-1 for an id that is not public. So is the last, which stands for all higher ids."""
        ids = self.table["id"]
        rows = np.full(ids.max(initial=0) + 2, -1, np.intp)
        rows[ids] = np.arange(len(ids))
        return rows

    def among(self, ids: Sequence[int]) -> Mask:
        mask = np.zeros(len(self), bool)
        mask[self.locate(ids)[0]] = True
        return mask

    def having(self, category: str, values: Iterable[str]) -> Mask:
        codes = self.codes[category]
        return np.isin(self.table[category], [codes[value] for value in values if value in codes])

    def count(self, category: str, mask: Mask) -> dict[str, int]:
        """How many of the rows have each value, commonest first. Unknown values are left out."""
        codes = self.codes[category]
        totals = np.bincount(self.table[category][mask], minlength=len(codes)).tolist()
        counts = [(value, totals[code]) for value, code in codes.items() if value and totals[code]]
        return dict(sorted(counts, key=lambda pair: (-pair[1], pair[0])))

    def having_tags(self, tags: Sequence[int]) -> Mask:
        rows, tag_ids = self._tag_rows
        mask = np.zeros(len(self), bool)
        mask[rows[np.isin(tag_ids, tags)]] = True
        return mask

    def count_tags(self, mask: Mask) -> dict[int, int]:
        """How many of the rows have each tag, commonest first."""
        rows, tag_ids = self._tag_rows
        tags, totals = _tally(tag_ids[mask[rows]])
        order = np.argsort(-totals, kind="stable")
        return dict(zip(tags[order].tolist(), totals[order].tolist(), strict=True))

    @cached_property
    def _tag_rows(self) -> tuple[Rows, NDArray[np.int64]]:
        rows, found = self.locate(self.tagged["id"])
        return rows, self.tagged["tag"][found]

    def count_years(self, mask: Mask) -> dict[int, int]:
        years, totals = _tally(self.table["year"][mask].astype(np.intp))
        return {y: n for y, n in zip(years.tolist(), totals.tolist(), strict=True) if y != NO_YEAR}

    def ordered(self, sort: Sort) -> Rows:
        """Every row, in an order that does not depend on the query. Worked out on first use."""
        if sort not in self._orders:
            self._orders[sort] = self._order(sort)
        return self._orders[sort]

    def _order(self, sort: Sort) -> Rows:
        if sort in self._alphabets:
            return self.locate(self._alphabets[sort].ids(self.version))[0]
        if sort == Sort.RATED:
            rows = self.ordered(Sort.NEWEST)
            return rows[np.lexsort((-self.table["merit"][rows], ~self.table["is_rated"][rows]))]
        # Stable sorts leave ties in order of id.
        if sort == Sort.OLDEST:
            years = self.table["year"]
            return np.where(years == NO_YEAR, -(NO_YEAR + 1), years).argsort(kind="stable")
        return self.table["added" if sort == Sort.ADDED else "year"].argsort(kind="stable")[::-1]

    def advanced_to(self, epoch: UUID | None, version: int) -> Self:
        """A copy that has read the citations changed since this one was made."""
        changed = Citation.objects.filter(index_version__gt=self.version)
        codes = {category: dict(known) for category, known in self.codes.items()}
        ids, arrivals = _read(changed, codes)
        table = _joined(self.table, ids, arrivals)
        order = table["id"].argsort(kind="stable")
        table = {name: column[order] for name, column in table.items()}
        tagged = _joined(self.tagged, ids, _tags(changed, ids))
        return type(self)(epoch, version, table, codes, tagged, _alphabets=self._alphabets)


def _tally(numbers: NDArray[np.int64]) -> tuple[Rows, Rows]:
    """The distinct numbers and how often each occurs, without the sort that `np.unique` needs."""
    lowest = numbers.min(initial=0)
    totals = np.bincount(numbers - lowest)
    present = totals.nonzero()[0]
    return present + lowest, totals[present]


def _joined(old: Columns, changed: Sequence[int], new: Columns) -> Columns:
    stays = ~np.isin(old["id"], changed)
    return {name: np.concatenate([column[stays], new[name]]) for name, column in old.items()}


def _tags(citations: QuerySet[Citation], ids: Sequence[int]) -> Columns:
    taggings = Tagging.objects.filter(citation__in=citations).values_list("citation", "tag")
    # A citation that has changed since `ids` were read waits for the next copy.
    known = set(ids)
    pairs = {(pk, tag) for pk, tag in taggings.iterator() if tag and pk in known}
    return _columns(sorted(pairs), _TAGGED)


def _read(
    citations: QuerySet[Citation], codes: dict[str, dict[str, int]]
) -> tuple[list[int], Columns]:
    """The ids of all the citations, and rows for the public ones. New values are given codes."""
    ids, rows = [], []
    found = citations.values_list(
        *("pk", "is_public", "year", "sort_title", "contribution__decided_at"),
        *("score", "rating_count", "report_count", *CATEGORIES.values()),
    )
    for pk, is_public, year, title, added, score, ratings, reports, *values in found.iterator():
        ids.append(pk)
        if is_public:
            pairs = zip(codes.values(), values, strict=True)
            coded = [known.setdefault(value, len(known)) for known, value in pairs]
            merit = ranking.merit(score, ratings)
            standing = (score is not None, merit, ranking.boost(merit, reports))
            year = NO_YEAR if year is None else year
            rows.append((pk, year, len(title), hash(title), added.timestamp(), *standing, *coded))
    return ids, _columns(rows, _ROW)


_held = Catalogue()
_refreshing = threading.Lock()


def current() -> Catalogue:
    """The catalogue as of the last commit. One small query, unless something has changed."""
    global _held
    held = _held
    if _counter() == (held.epoch, held.version) and held.epoch:
        return held
    with _refreshing:
        # Read again: another thread may have gone further while this one waited.
        epoch, version = _counter()
        if epoch is None or epoch != _held.epoch or version < _held.version:
            _held = Catalogue().advanced_to(epoch, version)
        elif version > _held.version:
            _held = _held.advanced_to(epoch, version)
        return _held


def _counter() -> tuple[UUID | None, int]:
    return next(iter(_counters()), (None, 0))


@prepared
def _counters() -> QuerySet[IndexCounter, tuple[UUID, int]]:
    return IndexCounter.objects.values_list("epoch", "version")
