"""What a visitor asks for, read from a URL and written back to one."""

import re
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self
from urllib.parse import quote_plus

from django.db import models
from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from bibliography.search.query import MAX_QUERY_LENGTH

MAX_CHOICES = 50

_CODE = re.compile(r"[A-Za-z0-9_-]{1,30}")
_YEAR = re.compile(r"-?[0-9]{1,4}")
_ID = re.compile(r"[0-9]{1,18}")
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


# The orders that depend on the query.
RANKED = (Sort.BEST, Sort.RELEVANCE)


@dataclass(frozen=True)
class Criteria:
    """Each field is the URL parameter of its name. Within one field, any value may match."""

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

    @classmethod
    def from_params(cls, params: QueryDict) -> Self:
        """Never fails: a malformed value is left out."""

        def values(name: str, shape: re.Pattern[str]) -> tuple[str, ...]:
            given = (value.strip() for value in params.getlist(name))
            return tuple(sorted(set(filter(shape.fullmatch, given)))[:MAX_CHOICES])

        def number(name: str, shape: re.Pattern[str]) -> int | None:
            return next(map(int, values(name, shape)), None)

        start, end = number("year_from", _YEAR), number("year_to", _YEAR)
        if start is not None and end is not None and start > end:
            start, end = end, start
        sort = params.get("sort", "")
        return cls(
            q=_CONTROL.sub(" ", params.get("q", "")[:MAX_QUERY_LENGTH]).strip(),
            author=number("author", _ID),
            type=values("type", _CODE),
            language=values("language", _CODE),
            role=values("role", _CODE),
            tag=tuple(sorted(set(map(int, values("tag", _ID))))),
            year=tuple(sorted(set(map(int, values("year", _YEAR))))),
            year_from=start,
            year_to=end,
            sort=Sort(sort) if sort in Sort.values else None,
        )

    @property
    def order(self) -> Sort:
        """The sort in force. Without words there is nothing to be relevant to."""
        sort = self.sort or Sort.BEST
        return Sort.NEWEST if sort in RANKED and not self.q else sort

    def params(self) -> list[tuple[str, str]]:
        return [
            (each.name, item) for each in fields(self) for item in _items(getattr(self, each.name))
        ]

    def url(self, **changes: Any) -> str:
        """The search page for these criteria, with some of them changed."""
        changed = {name: _encoded(name, value) for name, value in changes.items()}
        query = "&".join(filter(None, (self._encoded_fields | changed).values()))
        return f"{self._path}?{query}" if query else self._path

    # A page has some sixty links that each differ from its own address in one field.
    @cached_property
    def _encoded_fields(self) -> dict[str, str]:
        return {each.name: _encoded(each.name, getattr(self, each.name)) for each in fields(self)}

    @cached_property
    def _path(self) -> str:
        return reverse("search")

    def url_toggling(self, name: str, value: str | int) -> str:
        return self.url(**{name: tuple(sorted({*getattr(self, name)} ^ {value}))})


def _items(value: object) -> list[str]:
    items = value if isinstance(value, tuple) else (value,)
    return [str(item) for item in items if item not in (None, "")]


def _encoded(name: str, value: object) -> str:
    return "&".join(f"{name}={quote_plus(item)}" for item in _items(value))
