"""Duplicates among many records, in time that grows with their number and not its square.

The records are sorted in several ways, and each is compared with its next few neighbours only
(Hernández and Stolfo, "The merge/purge problem for large databases", 1995). So a crowd that
shares a title or an author costs no more than any other records.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

from bibliography.duplicates import matcher
from bibliography.duplicates.matcher import Ground
from bibliography.duplicates.profiles import Profile

NEIGHBOURS = 4
# How many of each cluster are asked whether two clusters may join.
WITNESSES = 6
# An article may bear two dates, online and in print. A title with more is a regular column.
COLUMN_YEARS = 3

# A record takes part in an order only if it has the order's first value.
_ORDERS: tuple[Callable[[Profile], tuple[Any, ...]], ...] = (
    lambda p: (p.doi, p.letters),
    lambda p: (min(p.isbns, default=""), p.letters),
    lambda p: (p.pages, p.volume, p.first_surname, p.letters),
    lambda p: (p.letters, p.first_surname, p.year, p.volume, p.issue, p.edition, p.venue),
    lambda p: (p.letters[::-1], p.year, p.volume, p.pages or (), p.first_surname),
    lambda p: (p.first_surname, p.year, p.letters, p.venue),
    lambda p: (p.volume and p.pages, p.volume, p.year, p.issue, p.first_surname),
)


def links(
    profiles: Sequence[Profile],
    *,
    dismissed: Container[tuple[int, int]] = (),
    before_each_pair: Callable[[], None] = lambda: None,
) -> Iterator[tuple[int, int, Ground]]:
    """Yield just enough pairs of duplicates to connect each cluster.

    A pair is two places, the lower first.
    """
    profiles = _with_columns_marked(profiles)
    cluster_of = [[place] for place in range(len(profiles))]
    for first, second in _neighbours(profiles):
        before_each_pair()
        if cluster_of[first] is cluster_of[second] or (first, second) in dismissed:
            continue
        ground = matcher.pairing(profiles[first], profiles[second])
        if ground is None:
            continue
        small, large = sorted((cluster_of[first], cluster_of[second]), key=len)
        # A sparse record may resemble two editions, and must not join them.
        if not any(
            matcher.are_apart(profiles[one], profiles[other])
            for one in small[:WITNESSES]
            for other in large[:WITNESSES]
        ):
            _join(cluster_of, first, second)
            yield first, second, ground


def clusters(
    profiles: Sequence[Profile], *, dismissed: Container[tuple[int, int]] = ()
) -> list[list[int]]:
    """The places of the records of each publication that is there more than once."""
    cluster_of = [[place] for place in range(len(profiles))]
    for first, second, _ground in links(profiles, dismissed=dismissed):
        _join(cluster_of, first, second)
    return sorted(
        sorted(cluster)
        for place, cluster in enumerate(cluster_of)
        if len(cluster) > 1 and cluster[0] == place
    )


def _with_columns_marked(profiles: Sequence[Profile]) -> list[Profile]:
    dated = {(p.letters, p.venue, p.year) for p in profiles if p.venue and p.year}
    years = Counter((letters, venue) for letters, venue, _year in dated)
    return [
        replace(p, is_heading=True) if years[p.letters, p.venue] >= COLUMN_YEARS else p
        for p in profiles
    ]


def _join(cluster_of: list[list[int]], first: int, second: int) -> None:
    small, large = sorted((cluster_of[first], cluster_of[second]), key=len)
    large += small
    for place in small:
        cluster_of[place] = large


def _neighbours(profiles: Sequence[Profile]) -> Iterator[tuple[int, int]]:
    for order in _ORDERS:
        keys = {place: key for place, key in enumerate(map(order, profiles)) if key[0]}
        places = sorted(keys, key=keys.__getitem__)
        for rank, one in enumerate(places):
            for other in reversed(places[max(0, rank - NEIGHBOURS) : rank]):
                yield min(one, other), max(one, other)
