"""Facets and active filters as the links a page shows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from bibliography.labels import language_label
from bibliography.models import Person
from bibliography.search import catalogue
from bibliography.search.criteria import NO_LANGUAGE, Criteria, Translated
from bibliography.search.faceting import RelationFacet, TreeFacet, all_facets, facet_named
from bibliography.search.service import Results

SHOWN_CHOICES = 6
# Years are listed singly up to this span; past it by decade, and the earliest by century.
MAX_SINGLE_YEARS = 12
MAX_DECADES = 8
# How many values of a facet with an index page are listed.
SHOWN_BESIDE_INDEX = 4
SHOWN_IN_A_TREE = 8
RECENT_DAYS = (7, 30, 365)


@dataclass(frozen=True)
class Choice:
    """One link that narrows, widens or reorders a search."""

    label: str
    url: str
    count: int = 0
    is_chosen: bool = False
    # How many values of a tree stand above it.
    depth: int = 0


@dataclass(frozen=True)
class FacetSection:
    """One facet in the sidebar: the choices in view, and those folded away."""

    heading: str
    choices: list[Choice]
    more: list[Choice]
    # The link to all its values, if it has an index page and may have more than these.
    index: Choice | None = None
    is_folded: bool = False


@dataclass(frozen=True)
class LanguageNotes:
    """The works that a language takes in or leaves out unseen, each with a link to change that."""

    unstated: Choice | None = None
    translated: Choice | None = None


def facet_sections(results: Results) -> Iterator[FacetSection]:
    """Yield a section for each facet that has something to choose."""
    for facet in all_facets():
        if facet.is_shown_only_if_chosen and not results.criteria.chosen(facet.name):
            continue
        if isinstance(facet, TreeFacet):
            yield from _tree_section(results, facet)
            continue
        limit = SHOWN_BESIDE_INDEX if facet.index_link else None
        if not (found := choices(results, facet.name, limit)):
            continue
        heading = str(facet.heading)
        if limit:
            link = Choice(str(facet.index_link), index_url(results.criteria, facet.name))
            yield FacetSection(heading, found, [], link if len(found) >= limit else None)
        elif facet.is_folded:
            yield FacetSection(heading, found, [], is_folded=not any(c.is_chosen for c in found))
        else:
            # A chosen value is never folded away.
            shown = [c for place, c in enumerate(found) if place < SHOWN_CHOICES or c.is_chosen]
            more = [c for c in found[SHOWN_CHOICES:] if not c.is_chosen]
            yield FacetSection(heading, shown, more)


def _tree_section(results: Results, facet: TreeFacet) -> Iterator[FacetSection]:
    """Yield the way down to the chosen values and, unless there are several, the next step.

    A link takes the place of the choice, since a broader value would hide a narrower one.
    """
    criteria, name, chosen = results.criteria, facet.name, results.chosen_in_use(facet.name)
    rows = {
        value: (count, depth)
        for each in chosen
        for depth, (value, count) in enumerate(results.counts_down_to(name, each).items())
    }
    above = len(rows)
    if len(chosen) < 2:
        below = results.counts_under(name, chosen[0] if chosen else None, SHOWN_IN_A_TREE)
        rows |= {value: (count, above) for value, count in below.items()}
    labels = facet.short_labels(rows)
    found = [
        Choice(
            labels[value],
            criteria.url_toggling(name, value)
            if value in chosen
            else criteria.choosing(name, [value]).url(),
            count,
            value in chosen,
            depth,
        )
        for value, (count, depth) in rows.items()
        if value in labels
    ]
    if found:
        link = Choice(str(facet.index_link), index_url(criteria.choosing(name, ()), name))
        yield FacetSection(str(facet.heading), found, [], link if facet.index_link else None)


def index_url(criteria: Criteria, category: str) -> str:
    """Return the index page of the facet named `category`, within a search."""
    return _keeping(criteria.query_string(), reverse("facet_index", args=[category]))


def choices(results: Results, category: str, limit: int | None = None) -> list[Choice]:
    """List the commonest values of the facet named `category`, and then any others chosen."""
    criteria, facet = results.criteria, facet_named(category)
    chosen, limit = criteria.chosen(category), limit or facet.max_listed
    # A chosen value needs its count even if it is not among the commonest.
    counts = results.counts(category, None if chosen else limit)
    nameable = results.chosen_in_use(category) if isinstance(facet, RelationFacet) else chosen
    values = list(dict.fromkeys([*list(counts)[:limit], *nameable]))
    labels = facet.labels(values)
    return [
        Choice(
            labels[each], criteria.url_toggling(category, each), counts.get(each, 0), each in chosen
        )
        for each in values
        if each in labels
    ]


def own_language(results: Results) -> Choice | None:
    """The same search, kept to works in the language of the interface, unless it is already."""
    code = get_language().partition("-")[0]
    if results.criteria.language == (code,):
        return None
    count = results.counts("language").get(code, 0)
    return Choice(str(language_label(code)), results.criteria.url(language=(code,)), count)


def no_language(results: Results) -> Choice | None:
    """Return the same search kept to works that state no language, if no language is chosen."""
    criteria = results.criteria
    count = 0 if criteria.language else results.counts("language").get(NO_LANGUAGE, 0)
    return Choice("", criteria.url(language=(NO_LANGUAGE,)), count) if count else None


def language_notes(results: Results) -> LanguageNotes:
    """Count what the chosen languages do with unstated languages and with translated titles."""
    criteria = results.criteria
    if not criteria.language:
        return LanguageNotes()
    unstated = translated = None
    count = results.counts("language").get(NO_LANGUAGE, 0)
    if count and NO_LANGUAGE not in criteria.language:
        unstated = Choice("", criteria.url_toggling("language", NO_LANGUAGE), count)
    counts = results.counts("translated")
    if count := counts[Translated.YES] - counts[Translated.NO]:
        is_on = criteria.translated != Translated.NO
        url = criteria.url(translated=Translated.NO if is_on else None)
        translated = Choice("", url, count, is_chosen=is_on)
    return LanguageNotes(unstated, translated)


def recent_days(criteria: Criteria) -> list[Choice]:
    """List links to what was added lately. They hold no date, so that the page can be cached."""
    kept = criteria.query_string(added_from=None, added_to=None)
    return [
        Choice(
            ngettext("In the last %(days)d day", "In the last %(days)d days", days)
            % {"days": days},
            _keeping(kept, reverse("search_recent", args=[days])),
        )
        for days in RECENT_DAYS
    ]


def periods(results: Results) -> list[Choice]:
    """The results by period, latest first. Following a period leads to its decades or years."""
    criteria, counts = results.criteria, results.year_counts()
    if not counts:
        return []
    if max(counts) - min(counts) < MAX_SINGLE_YEARS:
        return [
            Choice(str(year), criteria.url_toggling("year", year), count, year in criteria.year)
            for year, count in reversed(counts.items())
        ]
    return [
        Choice(_span_label(start, end), criteria.url(year=(), year_from=start, year_to=end), count)
        for (start, end), count in reversed(_by_period(counts, criteria).items())
    ]


def _by_period(counts: dict[int, int], criteria: Criteria) -> Counter[tuple[int, int]]:
    decades = sorted({year // 10 * 10 for year in counts})
    fits = decades[-1] - decades[0] < 10 * MAX_SINGLE_YEARS
    first_decade = decades[0] if fits else decades[-MAX_DECADES:][0]
    totals: Counter[tuple[int, int]] = Counter()
    for year, count in counts.items():
        if year >= first_decade:
            start, end = year // 10 * 10, year // 10 * 10 + 9
        else:
            start, end = year // 100 * 100, min(year // 100 * 100 + 99, first_decade - 1)
        # A period never reaches outside the chosen range, where its count would be untrue.
        if criteria.year_from is not None:
            start = max(start, criteria.year_from)
        if criteria.year_to is not None:
            end = min(end, criteria.year_to)
        totals[start, end] += count
    return totals


def active_filters(criteria: Criteria) -> Iterator[Choice]:
    """Each filter in force, with the address of the same search without it."""
    yield from _filters_without_a_facet(criteria)
    # Relations lead, since they say what the works are about.
    for facet in sorted(all_facets(), key=lambda facet: not isinstance(facet, RelationFacet)):
        if not (chosen := criteria.chosen(facet.name)):
            continue
        if isinstance(facet, RelationFacet):
            labels = dict.fromkeys(chosen, str(facet.unknown_label))
            labels |= facet.labels(catalogue.current().values_in_use(facet.name, chosen))
        else:
            labels = facet.labels(chosen)
        for value in chosen:
            yield Choice(labels.get(value, str(value)), criteria.url_toggling(facet.name, value))


def _filters_without_a_facet(criteria: Criteria) -> Iterator[Choice]:
    if criteria.author is not None:
        person = Person.objects.filter(pk=criteria.author, credits__isnull=False).first()
        label = person.name_with_note if person else _("Unknown author")
        yield Choice(label, criteria.url(author=None))
    if criteria.year_from is not None or criteria.year_to is not None:
        label = _span_label(criteria.year_from, criteria.year_to)
        yield Choice(label, criteria.url(year_from=None, year_to=None))
    for year in criteria.year:
        yield Choice(str(year), criteria.url_toggling("year", year))
    if criteria.added_from or criteria.added_to:
        label = _added_label(criteria.added_from, criteria.added_to)
        yield Choice(label, criteria.url(added_from=None, added_to=None))
    if count := len(criteria.work):
        label = ngettext("%(number)d ticked work", "%(number)d ticked works", count)
        yield Choice(label % {"number": count}, criteria.url(work=()))
    if criteria.translated == Translated.NO:
        yield Choice(_("Without translated titles"), criteria.url(translated=None))


def _span_label(start: int | None, end: int | None) -> str:
    if start is None:
        return _("Until %(year)s") % {"year": end}
    if end is None:
        return _("From %(year)s") % {"year": start}
    return str(start) if start == end else f"{start}–{end}"


def _added_label(first: date | None, last: date | None) -> str:
    days = {"first": first and date_format(first), "last": last and date_format(last)}
    if first is None:
        return _("Added until %(last)s") % days
    if last is None:
        return _("Added since %(first)s") % days
    return _("Added from %(first)s to %(last)s") % days


def _keeping(query: str, path: str) -> str:
    return f"{path}?{query}" if query else path
