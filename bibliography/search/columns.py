"""Reading citations from the database into the columns of a catalogue."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
from django.db.models import QuerySet
from numpy.typing import NDArray

from bibliography.models import Citation, Translation
from bibliography.search import ranking
from bibliography.search.faceting import BaseFacet, ColumnFacet, ListFacet, Value

# Each column is an array of its own: NumPy copies a column of a structured array to search it.
Columns = dict[str, NDArray[Any]]
# The number that stands in the arrays for each value of one facet.
Codes = dict[Value, int]
# The number that stands for each list of a `ListFacet`'s codes.
Lists = dict[tuple[int, ...], int]

NO_YEAR = np.iinfo(np.int16).min

OWN_COLUMNS = [
    *(
        ("id", "i8"),
        ("year", "i2"),
        ("month_day", "i2"),
        ("title_length", "i2"),
        ("title_hash", "i8"),
    ),
    *(("added", "f8"), ("is_rated", "?"), ("merit", "f4"), ("boost", "f4")),
    ("boost_without_ratings", "f4"),
]
_PAIR = np.dtype([("id", "i8"), ("code", "i4")])


def columns_of(rows: Iterable[tuple[Any, ...]], layout: np.dtype[np.void]) -> Columns:
    table = np.fromiter(rows, layout)
    return {name: table[name].copy() for name in layout.names or ()}


def joined(old: Columns | None, changed: Sequence[int], new: Columns) -> Columns:
    """Return the old rows of the citations that have not changed, and then the new rows."""
    if old is None or not len(old["id"]):
        return new
    stays = ~np.isin(old["id"], changed)
    return {name: np.concatenate([column[stays], new[name]]) for name, column in old.items()}


def _coder(facet: BaseFacet, codes: Codes) -> Callable[[Any], int]:
    """Return a function from a stored value to its code, which adds new values to `codes`."""
    return cache(lambda stored: codes.setdefault(facet.normalise(stored), len(codes)))


def _list_coder(facet: ListFacet, codes: Codes, lists: Lists) -> Callable[[Any], int]:
    """Return a function from what is stored to its list's number, adding to `codes` and `lists`."""

    @cache
    def number(stored: Any) -> int:
        values = {facet.key(value): value for value in facet.split(stored)}.values()
        coded = tuple(codes.setdefault(value, len(codes)) for value in values)
        return lists.setdefault(coded, len(lists))

    return number


def read_pairs(
    citations: QuerySet[Citation], ids: Sequence[int], facet: BaseFacet, codes: Codes
) -> Columns:
    """Return a citation's id and a code, for each value that it has in a facet."""
    # A citation that has changed since `ids` were read waits for the next copy.
    known, code = set(ids), _coder(facet, codes)
    pairs = {(pk, code(value)) for pk, value in facet.pairs(citations) if value and pk in known}
    return columns_of(sorted(pairs), _PAIR)


def read_rows(
    citations: QuerySet[Citation],
    facets: Sequence[ColumnFacet],
    codes: Mapping[str, Codes],
    lists: Mapping[str, Lists],
) -> tuple[list[int], Columns]:
    """Return the ids of all the citations, and rows for the public ones."""
    coders = [
        _list_coder(f, codes[f.name], lists[f.name])
        if isinstance(f, ListFacet)
        else _coder(f, codes[f.name])
        for f in facets
    ]
    ids, rows = [], []
    found = citations.values_list(
        *("pk", "is_public", "year", "month_day", "sort_title", "contribution__decided_at"),
        *("score", "rating_count", "report_count"),
        *(facet.expression() for facet in facets),
    )
    for row in found.iterator():
        pk, is_public, year, day, title, added, score, ratings, reports, *values = row
        ids.append(pk)
        if is_public:
            coded = [code(value) for code, value in zip(coders, values, strict=True)]
            merit = ranking.merit(score, ratings)
            boosts = (ranking.boost(merit, reports), ranking.boost(0, reports))
            standing = (score is not None, merit, *boosts)
            year = NO_YEAR if year is None else year
            rows.append(
                (pk, year, day, len(title), hash(title), added.timestamp(), *standing, *coded)
            )
    return ids, columns_of(rows, np.dtype([*OWN_COLUMNS, *((f.name, "i4") for f in facets)]))


def read_translations(citations: QuerySet[Citation], ids: Sequence[int], codes: Codes) -> Columns:
    """Return a citation's id and a language's code, for each language of its public titles."""
    titles = Translation.objects.public().filter(citation__in=citations).exclude(title="")
    known = set(ids)
    pairs = {
        (pk, codes.setdefault(language, len(codes)))
        for pk, language in titles.values_list("citation", "language")
        if pk in known
    }
    return columns_of(sorted(pairs), _PAIR)


def with_new_lists(members: Columns | None, lists: Lists) -> Columns:
    """Return a list's number and a code, for each code in each list. `members` has the earlier."""
    start = int(members["id"][-1]) + 1 if members and len(members["id"]) else 0
    pairs = ((n, code) for codes, n in islice(lists.items(), start, None) for code in codes)
    return joined(members, [], columns_of(pairs, _PAIR))
