"""Which works a search's address selects for a bulk edit.

The search page leaves out whatever it cannot read. Here that would widen an edit, so it is refused.
"""

from dataclasses import fields, replace
from urllib.parse import urlencode, urlsplit

from django.core.exceptions import TooManyFieldsSent
from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from bibliography.bulk_edits.fields import check_storable
from bibliography.formats.text import one_line
from bibliography.search import catalogue
from bibliography.search.criteria import Criteria, Match
from bibliography.search.faceting import MAX_CHOSEN_VALUES, all_facets
from bibliography.search.query import MAX_QUERY_LENGTH
from bibliography.search.service import search
from moderation.errors import Refusal

# They say how results are shown, and select nothing.
_IGNORED = ("page", "page_size", "sort")
# The search's forms send these even when nothing is typed in them.
_MAY_BE_EMPTY = ("q", "year_from", "year_to", "added_from", "added_to", "match", "translated")
_SINGLE = (*_MAY_BE_EMPTY, "author")


def criteria_at(address: str) -> Criteria:
    """Read a search's query string, or its whole address, strictly. "" is every work."""
    query = address.strip()
    check_storable(query)
    if query.startswith(("/", "http://", "https://")):
        query = _query_of(query)
    try:
        return criteria_in(QueryDict(query.removeprefix("?")))
    except TooManyFieldsSent as error:
        raise Refusal(_("This address has too many parameters.")) from error


def criteria_in(params: QueryDict) -> Criteria:
    """Read a search's parameters, and refuse any that is unknown or malformed."""
    # It brings the site's own facets up to date.
    catalogue.current()
    own = {each.name for each in fields(Criteria)} - {"other_facets"}
    known = own | {facet.name for facet in all_facets()}
    for name, values in params.lists():
        if name in _IGNORED:
            continue
        if name not in known:
            message = _("A search has no parameter “%(name)s”. Choose from: %(names)s.")
            raise Refusal(
                message % {"name": one_line(name)[:100], "names": ", ".join(sorted(known))}
            )
        _check_values(name, values)
    return Criteria.from_params(params)


def works_matching(criteria: Criteria) -> list[int]:
    """Return the ids of the works that the search page finds, without close matches unless asked.

    Refuses a query that was only partly understood.
    """
    results = search(replace(criteria, match=criteria.match or Match.ALL), broad=True)
    if len(results) and results.notices:
        raise Refusal(" ".join([_("Part of the search was not understood."), *results.notices]))
    # A search drops a filter whose values have all been removed from the site.
    if {name for name, _value in criteria.params()} - dict(results.criteria.params()).keys():
        return []
    return sorted(results.ids())


def _query_of(address: str) -> str:
    try:
        parts = urlsplit(address)
    except ValueError:
        parts = None
    paths = (reverse("search"), reverse("api:citations"))
    if parts is None or f"{parts.path.rstrip('/')}/" not in paths:
        message = _("Give the address of a search, which begins with %(path)s.")
        raise Refusal(message % {"path": reverse("search")})
    return parts.query


def _check_values(name: str, values: list[str]) -> None:
    limit = 1 if name in _SINGLE else MAX_CHOSEN_VALUES
    if name != "work" and len(set(values)) > limit:
        message = _("The parameter “%(name)s” has too many values. The limit is %(limit)d.")
        raise Refusal(message % {"name": name, "limit": limit})
    for value in values:
        if not value.strip() and name in _MAY_BE_EMPTY:
            continue
        is_cut = name == "q" and len(value) > MAX_QUERY_LENGTH
        if is_cut or not Criteria.from_params(QueryDict(urlencode({name: value}))).params():
            message = _("The parameter “%(name)s” cannot be “%(value)s”.")
            raise Refusal(message % {"name": name, "value": one_line(value)[:100]})
