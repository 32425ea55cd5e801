"""The one search behind the page, the export and the API."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import overload

import numpy as np
from numpy.typing import NDArray

from bibliography.models import Citation, Credit, Person, Tag
from bibliography.models.citations import SORT_KEY_LENGTH, public_in_order
from bibliography.search import catalogue, engines
from bibliography.search.catalogue import CATEGORIES, NO_YEAR, Catalogue, Mask
from bibliography.search.criteria import RANKED, Criteria, Sort
from bibliography.search.folding import fold_name
from bibliography.search.query import Query, parse

PAGE_SIZE = 20
EXPORT_CHUNK = 500

Scores = NDArray[np.float64]

_MATCH = [("id", "i8"), ("score", "f8")]
_TESTED_MATCH = [*_MATCH, ("is_in_title", "?")]


class Results:
    """The public citations that meet some criteria. Slices, and so paginators, load citations."""

    def __init__(self, criteria: Criteria, held: Catalogue, scores: Scores) -> None:
        self.criteria = criteria
        self._catalogue = held
        self._scores = scores
        self._filters = {"q": scores > 0, **dict(_filters(held, criteria))}

    def __len__(self) -> int:
        return len(self._ids)

    @overload
    def __getitem__(self, part: int) -> Citation: ...

    @overload
    def __getitem__(self, part: slice) -> list[Citation]: ...

    def __getitem__(self, part: int | slice) -> Citation | list[Citation]:
        if isinstance(part, int):
            citation: Citation = Citation.objects.public().get(pk=int(self._ids[part]))
            return citation
        return public_in_order(self._ids[part].tolist())

    def __iter__(self) -> Iterator[Citation]:
        """Every citation in order, with only a few in memory at a time."""
        for start in range(0, len(self), EXPORT_CHUNK):
            yield from self[start : start + EXPORT_CHUNK]

    def counts(self, category: str) -> dict[str, int]:
        """Results for each type, language or role, were it the only one chosen. Largest first."""
        return self._catalogue.count(category, self._passing(ignoring=category))

    def tag_counts(self) -> dict[int, int]:
        """Results for each tag's id, were it the only one chosen. Largest first."""
        return self._catalogue.count_tags(self._passing(ignoring="tag"))

    def tags_within(self) -> dict[int, int]:
        """How many of these very results have each tag. Largest first."""
        return self._catalogue.count_tags(self._passing())

    def year_counts(self) -> dict[int, int]:
        """Results for each year within the chosen range, earliest first."""
        return self._catalogue.count_years(self._passing(ignoring="year"))

    @cached_property
    def _ids(self) -> NDArray[np.int64]:
        order = self.criteria.order
        rows = self._catalogue.ordered(Sort.NEWEST if order in RANKED else order)
        rows = rows[self._passing()[rows]]
        if order == Sort.RELEVANCE:
            rows = rows[np.argsort(-self._scores[rows], kind="stable")]
        elif order == Sort.BEST:
            blend = self._scores[rows] * self._catalogue.table["boost"][rows]
            rows = rows[np.lexsort((-blend, ~self._is_exact_title()[rows]))]
        return self._catalogue.table["id"][rows]

    def _is_exact_title(self) -> Mask:
        """Whoever types a whole title wants that work, however it is rated."""
        typed = [fold_name(self.criteria.q)]
        if phrase := parse(self.criteria.q).as_title:
            typed.append(" ".join(phrase.words))
        hashes = [hash(title[:SORT_KEY_LENGTH]) for title in typed]
        return np.isin(self._catalogue.table["title_hash"], hashes)

    def _passing(self, ignoring: str = "") -> Mask:
        mask = np.ones(len(self._catalogue), bool)
        for name, passes in self._filters.items():
            if name != ignoring:
                mask &= passes
        return mask


def search(criteria: Criteria) -> Results:
    """`search(Criteria())` is the whole bibliography: its size and counts cost one small query."""
    held = catalogue.current()
    criteria = following_merges(criteria)
    if not criteria.q:
        return Results(criteria, held, np.ones(len(held)))
    scores = _score(held, parse(criteria.q), ranked=criteria.order in RANKED)
    return Results(criteria, held, scores)


def following_merges(criteria: Criteria) -> Criteria:
    """A saved search may name tags or an author that have since been merged into others."""
    if criteria.tag:
        criteria = replace(criteria, tag=_after_merges(criteria.tag))
    if criteria.author is not None:
        kept = Person.objects.filter(pk=criteria.author).values_list("merged_into", flat=True)
        criteria = replace(criteria, author=kept.first() or criteria.author)
    return criteria


def _after_merges(tags: tuple[int, ...]) -> tuple[int, ...]:
    aliases = Tag.objects.filter(pk__in=tags, merged_into__isnull=False)
    moved = dict(aliases.values_list("pk", "merged_into"))
    return tuple(sorted({moved.get(tag) or tag for tag in tags}))


def _filters(held: Catalogue, criteria: Criteria) -> Iterator[tuple[str, Mask]]:
    for category in CATEGORIES:
        if chosen := getattr(criteria, category):
            yield category, held.having(category, chosen)
    if criteria.tag:
        yield "tag", held.having_tags(criteria.tag)
    years = held.table["year"]
    if criteria.year:
        yield "year", np.isin(years, criteria.year)
    if criteria.year_from is not None:
        yield "year_from", years >= criteria.year_from
    if criteria.year_to is not None:
        yield "year_to", (years <= criteria.year_to) & (years != NO_YEAR)
    if criteria.author is not None:
        works = Credit.objects.filter(person_id=criteria.author)
        yield "author", held.among(list(works.values_list("citation_id", flat=True)))


def _score(held: Catalogue, query: Query, *, ranked: bool) -> Scores:
    """A score for every row, which is zero unless it matches."""
    engine = engines.current()
    scores = np.zeros(len(held))
    if query.required and ranked:
        scores = _relevance(held, query)
    elif query.required:
        scores[held.among(engine.matching(query.required))] = 1
    elif query.excluded:
        scores[:] = 1
    if query.excluded:
        scores[held.among(engine.matching([query.excluded]))] = 0
    return scores


def _relevance(held: Catalogue, query: Query) -> Scores:
    engine, phrase = engines.current(), query.as_title
    if phrase:
        matches = np.array(engine.scored_and_tested(query.required, phrase), _TESTED_MATCH)
    else:
        matches = np.array(engine.scored(query.required), _MATCH)
    rows, found = held.locate(matches["id"])
    scores = np.zeros(len(held))
    scores[rows] = matches["score"][found]
    # Someone who types a title wants that work: the more of a title the query is, the better.
    if phrase:
        rows = rows[matches["is_in_title"][found]]
        typed = len(" ".join(phrase.words))
        scores[rows] *= 1.25 + typed / np.maximum(held.table["title_length"][rows], typed)
    return scores
