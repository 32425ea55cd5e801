"""What a visitor asks for, read from a URL and written back to one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property
from typing import Any, Self
from urllib.parse import quote_plus

from django.db import models
from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from bibliography.search import site_facets
from bibliography.search.faceting import (
    ID_PATTERN,
    MAX_CHOSEN_VALUES,
    Value,
    all_facets,
    facet_named,
)
from bibliography.search.query import MAX_QUERY_LENGTH
from escrutinio.deprecation import keep_old_names
from escrutinio.switches import RATINGS

# The value of `language` that chooses the works that state none.
NO_LANGUAGE = "none"

_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_YEAR = re.compile(r"-?[0-9]{1,4}")
_CONTROL = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


class Sort(models.TextChoices):
    BEST = "best", _("Best match")
    RELEVANCE = "relevance", _("Relevance")
    RATED = "rated", _("Best rated")
    NEWEST = "newest", _("Newest")
    OLDEST = "oldest", _("Oldest")
    ADDED = "added", _("Recently added")
    TITLE = "title", _("Title")
    AUTHOR = "author", _("Author")

    @property
    def is_offered(self) -> bool:
        return self != Sort.RATED or RATINGS.is_on


class Match(models.TextChoices):
    """Which works a query finds: those with all its words, or the closest others after them."""

    ALL = "all"
    BEST = "best"


class Translated(models.TextChoices):
    """Whether a language also finds the works whose title has been translated into it."""

    YES = "yes"
    NO = "no"


# The orders that depend on the query.
RANKED = (Sort.BEST, Sort.RELEVANCE)


@dataclass(frozen=True)
class Criteria:
    """The words, filters and order of one search. Within one filter, any value may match.

    Each field is the URL parameter of its name. A facet needs no field: `chosen` and `choosing`
    read and set any facet, and keep those that have none in `other_facets`.
    """

    q: str = ""
    author: int | None = None
    type: tuple[str, ...] = ()
    language: tuple[str, ...] = ()
    role: tuple[str, ...] = ()
    tag: tuple[int, ...] = ()
    year: tuple[int, ...] = ()
    year_from: int | None = None
    year_to: int | None = None
    sort: Sort | None = None
    other_facets: tuple[tuple[str, tuple[Value, ...]], ...] = ()
    # None leaves it to whoever searches. See `service.search`.
    match: Match | None = None
    translated: Translated | None = None
    # The days on which works were approved, in the site's time zone. Both ends are included.
    added_from: date | None = None
    added_to: date | None = None
    # Citations' ids. See `selection`.
    work: tuple[int, ...] = ()

    @classmethod
    def from_params(cls, params: QueryDict) -> Self:
        """Read the criteria in a query string. It never fails: a malformed value is left out."""

        def values(name: str, shape: re.Pattern[str]) -> tuple[str, ...]:
            given = (value.strip() for value in params.getlist(name))
            return tuple(sorted(set(filter(shape.fullmatch, given)))[:MAX_CHOSEN_VALUES])

        def number(name: str, shape: re.Pattern[str]) -> int | None:
            return next(map(int, values(name, shape)), None)

        start, end = number("year_from", _YEAR), number("year_to", _YEAR)
        if start is not None and end is not None and start > end:
            start, end = end, start
        sort, match = params.get("sort", ""), params.get("match", "")
        first, last = _day(params.get("added_from", "")), _day(params.get("added_to", ""))
        if first and last and first > last:
            first, last = last, first
        translated = params.get("translated", "")
        criteria = cls(
            q=_CONTROL.sub(" ", params.get("q", "")[:MAX_QUERY_LENGTH]).strip(),
            author=number("author", ID_PATTERN),
            year=tuple(sorted(set(map(int, values("year", _YEAR))))),
            year_from=start,
            year_to=end,
            sort=Sort(sort) if sort in Sort.values else None,
            match=Match(match) if match in Match.values else None,
            translated=Translated(translated) if translated in Translated.values else None,
            added_from=first,
            added_to=last,
            work=tuple(sorted(ids_in(params.getlist("work")))),
        )
        site_facets.catch_up(params)
        for facet in all_facets():
            if facet.name in params:
                criteria = criteria.choosing(facet.name, facet.parse(params.getlist(facet.name)))
        return criteria

    def chosen(self, name: str) -> tuple[Value, ...]:
        """Return the values chosen in a facet."""
        return getattr(self, name) if name in _FIELDS else dict(self.other_facets).get(name, ())

    def choosing(self, name: str, values: Iterable[Value]) -> Self:
        """Return a copy in which exactly these values are chosen in a facet."""
        changed: dict[str, Any] = {facet_named(name).name: tuple(sorted(set(values)))}
        if name in _FIELDS:
            return replace(self, **changed)
        others = dict(self.other_facets) | changed
        return replace(self, other_facets=tuple(sorted((n, v) for n, v in others.items() if v)))

    @property
    def order(self) -> Sort:
        """The sort in force. Without words there is nothing to be relevant to."""
        sort = self.sort if self.sort and self.sort.is_offered else Sort.BEST
        return Sort.NEWEST if sort in RANKED and not self.q else sort

    def with_translations(self) -> Self:
        """Return a copy that finds translated titles outside the search page as it does there."""
        is_unsaid = self.language and self.translated is None
        return replace(self, translated=Translated.YES) if is_unsaid else self

    def params(self) -> list[tuple[str, str]]:
        """Return the query string's names and values, always in one order."""
        return [(name, item) for name, value in self._by_name().items() for item in _items(value)]

    def _by_name(self) -> dict[str, object]:
        others = {facet.name: () for facet in all_facets() if facet.name not in _FIELDS}
        return {name: getattr(self, name) for name in _FIELDS} | others | dict(self.other_facets)

    def url(self, **changes: Any) -> str:
        """The search page for these criteria, with some of them changed."""
        query = self.query_string(**changes)
        return f"{self._path}?{query}" if query else self._path

    def query_string(self, **changes: Any) -> str:
        """Return the part of `url` after the question mark."""
        changed = {name: _encoded(name, value) for name, value in changes.items()}
        return "&".join(filter(None, (self._encoded_fields | changed).values()))

    # A page has some sixty links that each differ from its own address in one field.
    @cached_property
    def _encoded_fields(self) -> dict[str, str]:
        return {name: _encoded(name, value) for name, value in self._by_name().items()}

    @cached_property
    def _path(self) -> str:
        return reverse("search")

    def url_toggling(self, name: str, value: str | int) -> str:
        """Return the search page with this value chosen, or dropped if it was chosen."""
        return self.url(**{name: tuple(sorted({*self.chosen(name)} ^ {value}))})


_FIELDS = tuple(each.name for each in fields(Criteria) if each.name != "other_facets")


def ids_in(given: Iterable[str]) -> list[int]:
    """Return the well-formed ids among a parameter's values, each once, in the order given."""
    return list(dict.fromkeys(map(int, filter(ID_PATTERN.fullmatch, map(str.strip, given)))))


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text.strip()) if _DAY.fullmatch(text.strip()) else None
    except ValueError:
        return None


def _items(value: object) -> list[str]:
    items = value if isinstance(value, tuple) else (value,)
    return [str(item) for item in items if item not in (None, "")]


def _encoded(name: str, value: object) -> str:
    return "&".join(f"{name}={quote_plus(item)}" for item in _items(value))


keep_old_names(__name__, MAX_CHOICES="bibliography.search.faceting:MAX_CHOSEN_VALUES")
