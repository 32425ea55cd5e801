"""The one search behind the page, the export and the API."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import overload

import numpy as np
from numpy.typing import NDArray

from bibliography.models import Citation, Person
from bibliography.models.citations import public_in_order
from bibliography.search import catalogue, expansion, parsing, spelling
from bibliography.search.catalogue import Catalogue, Mask, Rows
from bibliography.search.criteria import RANKED, Criteria, Match, Sort
from bibliography.search.faceting import Value, all_facets
from bibliography.search.filters import Filters
from bibliography.search.matching import Matches
from bibliography.search.matching import Scores as Scores
from bibliography.search.query import Term
from escrutinio.deprecation import deprecated
from escrutinio.switches import RATINGS

PAGE_SIZE = 20
EXPORT_CHUNK = 500

# Above any relevance, so that adding it puts one class of works before another.
_PRECEDENCE = 1e6


class Results:
    """The public citations that meet some criteria. Slices, and so paginators, load citations.

    The works with all the words come first. Under `Match.BEST`, the closest others follow them.
    """

    def __init__(
        self, criteria: Criteria, held: Catalogue, scores: Scores | Matches, *, broad: bool = False
    ) -> None:
        """`scores` is a query's matches, or a number for each row that is positive to select it."""
        self.criteria = criteria
        self.match = criteria.match or (Match.BEST if broad else Match.ALL)
        self._catalogue = held
        self._scores = scores
        self._matches = scores if isinstance(scores, Matches) else None
        self._complete = scores.complete if isinstance(scores, Matches) else scores > 0
        self._filters = Filters(held, criteria, broad=broad)

    def __len__(self) -> int:
        return int(np.count_nonzero(self._passing))

    @cached_property
    def complete_count(self) -> int:
        """How many of the results have all the words."""
        return int(np.count_nonzero(self._passing & self._complete))

    @property
    def close_count(self) -> int:
        """How many of the results lack some of the words."""
        return len(self) - self.complete_count

    @property
    def counted_match(self) -> Match:
        """Which works the facets count: those with all the words, unless there are only others.

        A few close matches are useful, but the many that share one word would swamp the counts.
        """
        return Match.BEST if self.close_count and not self.complete_count else Match.ALL

    @property
    def terms(self) -> tuple[Term, ...]:
        """The words and phrases that were sought, in each form found, without stop words."""
        return self._matches.terms if self._matches else ()

    @property
    def terms_by_word(self) -> tuple[tuple[Term, ...], ...]:
        """The same terms, with the forms and variants of each typed word together."""
        return self._matches.terms_by_word if self._matches else ()

    @property
    def variants(self) -> dict[str, list[str]]:
        """The editors' variants that were sought too, by the words that were typed."""
        return expansion.variants_in(self._matches.query.parts) if self._matches else {}

    @cached_property
    def notices(self) -> list[str]:
        """What was not understood in the query, in sentences for the reader."""
        if not self._matches:
            return []
        found = [*self._matches.query.notices, *self._matches.notices()]
        if not self._complete.any():
            found += parsing.fields_with_a_space(self._matches.query.text)
            found += parsing.syntax_read_as_words(self._matches.query)
        return found

    @cached_property
    def suggestion(self) -> str | None:
        """The query with its misspelt words corrected, if it seems to have any."""
        return spelling.corrected(self._matches, self._catalogue) if self._matches else None

    @overload
    def __getitem__(self, part: int) -> Citation: ...

    @overload
    def __getitem__(self, part: slice) -> list[Citation]: ...

    def __getitem__(self, part: int | slice) -> Citation | list[Citation]:
        if isinstance(part, int):
            citation: Citation = Citation.objects.public().get(pk=int(self._ids[part]))
            return citation
        start, stop, step = part.indices(len(self))
        ids = self._first_ids(stop)[start:stop:step] if step > 0 else self._ids[part]
        return public_in_order(ids.tolist())

    def __iter__(self) -> Iterator[Citation]:
        """Every citation in order, with only a few in memory at a time."""
        for start in range(0, len(self), EXPORT_CHUNK):
            yield from public_in_order(self._ids[start : start + EXPORT_CHUNK].tolist())

    def ids(self) -> list[int]:
        """Return every citation's id, in order."""
        ids: list[int] = self._ids.tolist()
        return ids

    def counts(self, category: str, limit: int | None = None) -> dict[Value, int]:
        """Count the results for each value of a facet, were it the only one chosen.

        `category` is the facet's name. The commonest values come first.
        """
        return self._filters.counts(category, self._counted, limit)

    def counts_under(
        self, category: str, parent: Value | None, limit: int | None = None
    ) -> dict[Value, int]:
        """Count as `counts` does, for the values of a tree directly under one, or at its top."""
        counted = self._filters.counted(category, self._counted)
        return self._catalogue.count_under(category, counted, parent, limit)

    def counts_down_to(self, category: str, value: Value) -> dict[Value, int]:
        """Count as `counts` does, for each value from a tree's top down to one that is in use."""
        counted = self._filters.counted(category, self._counted)
        return self._catalogue.count_path(category, counted, value)

    def counts_within(self, category: str) -> dict[Value, int]:
        """Count how many of these very results have each value of a facet, commonest first."""
        return self._catalogue.count(category, self._passing)

    def chosen_in_use(self, category: str) -> list[Value]:
        """Return the values chosen in a facet that some public work has, here or elsewhere."""
        return self._catalogue.values_in_use(category, self.criteria.chosen(category))

    @deprecated('counts("tag")')
    def tag_counts(self) -> dict[int, int]:
        return self.counts("tag")

    @deprecated('counts_within("tag")')
    def tags_within(self) -> dict[int, int]:
        return self.counts_within("tag")

    def year_counts(self) -> dict[int, int]:
        """Results for each year within the chosen range, earliest first."""
        return self._catalogue.count_years(self._filters.passing(self._counted, "year"))

    @cached_property
    def _found(self) -> Mask:
        """The works that the query finds, whatever the filters."""
        if self._matches and self.match == Match.BEST:
            return self._complete | self._matches.close
        return self._complete

    @cached_property
    def _passing(self) -> Mask:
        return self._filters.passing(self._found)

    @cached_property
    def _counted(self) -> Mask:
        return self._found if self.counted_match == Match.BEST else self._complete

    @cached_property
    def _ids(self) -> NDArray[np.int64]:
        return self._first_ids(len(self))

    def _first_ids(self, count: int) -> NDArray[np.int64]:
        """Return at least that many ids in order. A page needs no sort of those far below it."""
        order = self.criteria.order
        rows = self._catalogue.ordered(Sort.NEWEST if order in RANKED else order)
        passing = self._passing & self._complete if count <= self.complete_count else self._passing
        rows = rows.compress(passing.take(rows))
        if order in RANKED:
            keys = -self._ranks(rows)
            if 0 < count < len(rows):
                is_near_the_top = keys <= np.partition(keys, count - 1)[count - 1]
                rows, keys = rows[is_near_the_top], keys[is_near_the_top]
            rows = rows[keys.argsort(kind="stable")]
        elif count > self.complete_count:
            rows = rows[np.argsort(~self._complete[rows], kind="stable")]
        return self._catalogue.table["id"][rows]

    def _ranks(self, rows: Rows) -> Scores:
        """Return a number for each row that is higher the earlier it comes.

        A typed title or identifier comes first however it is rated, and then exact forms.
        """
        found = self._scores
        ranks = (found.scores if isinstance(found, Matches) else found)[rows]
        if self.criteria.order == Sort.BEST:
            boost = "boost" if RATINGS.is_on else "boost_without_ratings"
            ranks = ranks * self._catalogue.table[boost][rows]
        if isinstance(found, Matches) and self.complete_count:
            classes = 2 * found.named[rows] + found.exact[rows] + found.complete[rows]
            classes += 2 * found.pasted[rows]
            ranks = ranks + _PRECEDENCE * classes
        return ranks


def search(criteria: Criteria, *, broad: bool = False) -> Results:
    """Find the public citations that meet the criteria.

    `search(Criteria())` is the whole bibliography: its size and counts cost one small query.
    A `broad` search, as on the search page, widens whatever the criteria leave unsaid.
    """
    held = catalogue.current()
    criteria = following_merges(criteria)
    if not criteria.q:
        return Results(criteria, held, np.ones(len(held)), broad=broad)
    query = expansion.with_variants(parsing.parse(criteria.q))
    return Results(criteria, held, Matches(held, query), broad=broad)


def following_merges(criteria: Criteria) -> Criteria:
    """Replace any value or author that has been merged away since a search was saved."""
    for facet in all_facets():
        if chosen := criteria.chosen(facet.name):
            criteria = criteria.choosing(facet.name, facet.follow_merges(chosen))
    if criteria.author is not None:
        kept = Person.objects.filter(pk=criteria.author).values_list("merged_into", flat=True)
        criteria = replace(criteria, author=kept.first() or criteria.author)
    return criteria
