"""What a facet is, and the register of the site's facets.

A feature defines each of its facets in its `facets` module, as one class marked `@register`.
The parameter, the filter, the counts, the sidebar, the addresses and the API follow from it.
"""

import logging
import re
from collections.abc import Collection, Iterable
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from django.core.exceptions import ImproperlyConfigured
from django.db.models import Expression, F, QuerySet
from django.db.models.fields.json import KT
from django.utils.translation import gettext_lazy as _

from bibliography.formats import markup
from bibliography.models import Citation
from bibliography.search.hierarchy import Hierarchy

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

logger = logging.getLogger("escrutinio.search")

# A text, or the id of a related row. One facet's values are all of one type.
Value = Any

MAX_CHOSEN_VALUES = 50
MAX_LISTED_VALUES = 30
MAX_VALUE_LENGTH = 200
ID_PATTERN = re.compile(r"[0-9]{1,18}")
# A site's own facet may be older than these parameters, so it is left out rather than refused.
_LATER_NAMES = frozenset({"added_from", "added_to", "translated", "work", "find", "order"})
# The other parameters of a search or its export, and the catalogue's own columns.
RESERVED_NAMES = _LATER_NAMES | (
    {"q", "author", "year", "year_from", "year_to", "sort", "match", "other_facets"}
    | {"page", "page_size", "format", "style", "locale", "annotations"}
    | {"id", "title_length", "title_hash", "month_day", "added", "is_rated", "merit", "boost"}
    | {"boost_without_ratings"}
)

# It begins the names of the facets that moderators define. See `site_facets`.
SITE_FACET_PREFIX = "field_"

_NAME = re.compile(r"[a-z][a-z0-9_]*")
_SPACE_OR_CONTROL = re.compile("[\\s\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]+")


class BaseFacet:
    """A way to narrow a search to the works that have a value.

    Subclass `ColumnFacet`, `RecordFacet`, `ListFacet` or `RelationFacet`. For several texts to a
    work that are in other rows, subclass this and give `pairs`.
    """

    # The parameter in addresses, and the key in the API's `facets`.
    name: ClassVar[str]
    heading: ClassVar["StrOrPromise"]
    # For the API's schema.
    description: ClassVar[str] = ""
    # Lower is higher up the sidebar.
    position: ClassVar[int] = 100
    # How many of the commonest values the page and the API list. None lists all.
    max_listed: ClassVar[int | None] = MAX_LISTED_VALUES
    # The title of its index page, and the link to it. With a link, the sidebar lists few values.
    index_title: ClassVar["StrOrPromise"] = ""
    index_link: ClassVar["StrOrPromise"] = ""
    # Whether the sidebar shows only its heading, until that is opened or a value is chosen.
    is_folded: ClassVar[bool] = False
    # Whether the sidebar leaves it out, and so does not count it, unless a value is chosen.
    is_shown_only_if_chosen: ClassVar[bool] = False
    # What a value in an address must look like. Any other is left out.
    pattern: ClassVar[re.Pattern[str]] = re.compile(".+")
    # Whether a site's own facet of the same name takes its place. It is not inherited.
    is_replaceable: ClassVar[bool] = False

    def pairs(self, citations: QuerySet[Citation]) -> Iterable[tuple[int, Value]]:
        """Return a citation's id and a value, for each value that these citations show publicly.

        They are read again only for citations that change, so whatever else alters the pairs
        must call `search.index.touch`.
        """
        raise NotImplementedError

    def normalise(self, stored: Any) -> Value:
        """Return a stored value as it stands in addresses. An empty one is not listed."""
        return "" if stored is None else _tidy(str(stored))

    def key(self, value: Value) -> Value:
        """Return what is equal for two spellings of one value. No work may have both."""
        return value

    def parse(self, given: Iterable[str]) -> tuple[Value, ...]:
        """Return the well-formed values among those in an address, in order and each once."""
        sound = filter(self.pattern.fullmatch, map(_tidy, given))
        return tuple(sorted(set(sound))[:MAX_CHOSEN_VALUES])

    def label(self, value: Value) -> str:
        """Return what a reader sees for a value."""
        return str(value)

    def labels(self, values: Collection[Value]) -> dict[Value, str]:
        """Return what a reader sees for each value. Override this to look them up in one query."""
        return {value: self.label(value) for value in values}

    def searched_texts(self, values: Collection[Value]) -> dict[Value, str]:
        """Return the words of each value, for a query's field of the facet's name."""
        return self.labels(values)

    def follow_merges(self, values: tuple[Value, ...]) -> Iterable[Value]:
        """Return the values that now stand for these, which may come from a saved address."""
        return values


class ColumnFacet(BaseFacet):
    """A facet with one value for each work, in a column that a lookup from `Citation` reaches."""

    column: ClassVar[str]

    def expression(self) -> F | Expression:
        """Return what selects the value in a query of citations."""
        return F(self.column)


class RecordFacet(ColumnFacet):
    """A facet on one text field of the CSL record, such as "publisher"."""

    field: ClassVar[str]

    def expression(self) -> F | Expression:
        return KT(f"record__{self.field}")

    def normalise(self, stored: Any) -> Value:
        return super().normalise(markup.plain(str(stored or "")))


class ListFacet(ColumnFacet):
    """A facet with any number of values for each work, which one column or expression holds."""

    def split(self, stored: Any) -> Iterable[Value]:
        """Return the values in what is stored, normalised."""
        raise NotImplementedError


class RelationFacet(BaseFacet):
    """A facet whose values are the ids of related rows, any number to a work.

    Give `pairs` and `labels`. A label is asked for only if some public work has the id, so
    guessing ids reveals nothing.
    """

    # Stands for a chosen id that no public work has.
    unknown_label: ClassVar["StrOrPromise"] = _("Unknown")

    def normalise(self, stored: Any) -> Value:
        return stored

    def parse(self, given: Iterable[str]) -> tuple[Value, ...]:
        return tuple(sorted(set(map(int, filter(ID_PATTERN.fullmatch, map(str.strip, given))))))


class TreeFacet(RelationFacet):
    """A facet of related rows that form a tree. A value includes all those under it.

    Give `hierarchy` too. Whatever changes that must call `search.index.advance`.
    """

    def hierarchy(self) -> Hierarchy:
        raise NotImplementedError

    def short_labels(self, values: Collection[Value]) -> dict[Value, str]:
        """Return what a reader sees for each value where it is shown under its parent."""
        return self.labels(values)


Definition = TypeVar("Definition", bound=type[BaseFacet])

_registered: dict[str, BaseFacet] = {}
# The moderators' facets, as the catalogue that this thread last asked for has them. Another thread
# may read a newer one in the middle of a search.
site_defined: ContextVar[tuple[BaseFacet, ...]] = ContextVar("site facets", default=())


def register(definition: Definition) -> Definition:
    """Add a facet to the site. Use it as a class decorator."""
    name = definition.name
    if not _NAME.fullmatch(name):
        raise ImproperlyConfigured(f"The facet name {name!r} may hold only a-z, 0-9 and _.")
    if name in _LATER_NAMES:
        logger.warning(
            "The facet %r is left out: the search has such a parameter. Rename it.", name
        )
        return definition
    earlier = _registered.get(name)
    if earlier and _is_replaceable(definition):
        return definition
    if (earlier and not _is_replaceable(type(earlier))) or name in RESERVED_NAMES:
        raise ImproperlyConfigured(f"The facet name {name!r} is already in use.")
    _registered[name] = definition()
    return definition


def all_facets() -> list[BaseFacet]:
    """Return every facet, in the sidebar's order."""
    return sorted(_facets().values(), key=lambda facet: (facet.position, facet.name))


def facet_named(name: str) -> BaseFacet:
    return _facets()[name]


def find_facet(name: str) -> BaseFacet | None:
    """Return the facet of a name that a visitor gave, if there is one."""
    return _facets().get(name)


def _facets() -> dict[str, BaseFacet]:
    defined = site_defined.get()
    return {facet.name: facet for facet in defined} | _registered if defined else _registered


def _is_replaceable(definition: type[BaseFacet]) -> bool:
    return bool(vars(definition).get("is_replaceable"))


def _tidy(text: str) -> str:
    return _SPACE_OR_CONTROL.sub(" ", text).strip()[:MAX_VALUE_LENGTH].rstrip()
