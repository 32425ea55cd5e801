"""Facets and active filters as the links a page shows."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bibliography.labels import language_label, type_label
from bibliography.models import Person, Tag, Tagging
from bibliography.search.criteria import Criteria
from bibliography.search.service import Results
from escrutinio.prepared import prepared
from moderation.models import Role

SHOWN_CHOICES = 6
MAX_TAG_CHOICES = 30
# Years are listed singly up to this span; past it by decade, and the earliest by century.
MAX_SINGLE_YEARS = 12
MAX_DECADES = 8


@dataclass(frozen=True)
class Choice:
    label: str
    url: str
    count: int = 0
    is_chosen: bool = False


@dataclass(frozen=True)
class Facet:
    heading: str
    choices: list[Choice]
    more: list[Choice]


def _role_label(role: str) -> str:
    return str(Role(role).label) if role in Role.values else role


_LABELS: dict[str, Callable[[str], object]] = {
    "type": type_label,
    "language": language_label,
    "role": _role_label,
}


def facets(results: Results) -> Iterator[Facet]:
    for heading, found in (
        (_("Type"), choices(results, "type")),
        (_("Tag"), _tag_choices(results)),
        (_("Language"), choices(results, "language")),
        (_("Contributed by"), choices(results, "role")),
    ):
        if found:
            # A chosen value is never folded away.
            shown = [c for place, c in enumerate(found) if place < SHOWN_CHOICES or c.is_chosen]
            yield Facet(heading, shown, [c for c in found[SHOWN_CHOICES:] if not c.is_chosen])


def choices(results: Results, category: str) -> list[Choice]:
    """The types, languages or roles among the results, commonest first."""
    criteria, counts = results.criteria, results.counts(category)
    chosen = getattr(criteria, category)
    return [
        Choice(
            str(_LABELS[category](value)),
            criteria.url_toggling(category, value),
            counts.get(value, 0),
            value in chosen,
        )
        for value in dict.fromkeys([*counts, *chosen])
    ]


def _tag_choices(results: Results) -> list[Choice]:
    criteria, counts = results.criteria, results.tag_counts()
    commonest = list(islice(counts, MAX_TAG_CHOICES))
    names = dict(_names(commonest) + _names_if_public(criteria.tag))
    return [
        Choice(
            names[tag], criteria.url_toggling("tag", tag), counts.get(tag, 0), tag in criteria.tag
        )
        for tag in dict.fromkeys([*commonest, *criteria.tag])
        if tag in names
    ]


@prepared
def _names(ids: Collection[int]) -> QuerySet[Tag, tuple[int, str]]:
    return Tag.objects.filter(pk__in=ids).values_list("pk", "name")


@prepared
def _names_if_public(ids: Collection[int]) -> QuerySet[Tag, tuple[int, str]]:
    in_use = Exists(Tagging.objects.public().filter(tag=OuterRef("pk")))
    return Tag.objects.filter(in_use, pk__in=ids).values_list("pk", "name")


def own_language(results: Results) -> Choice | None:
    """The same search, kept to works in the language of the interface, unless it is already."""
    code = get_language().partition("-")[0]
    if results.criteria.language == (code,):
        return None
    count = results.counts("language").get(code, 0)
    return Choice(str(language_label(code)), results.criteria.url(language=(code,)), count)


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
    if criteria.author is not None:
        person = Person.objects.filter(pk=criteria.author, credits__isnull=False).first()
        yield Choice(person.name if person else _("Unknown author"), criteria.url(author=None))
    if criteria.year_from is not None or criteria.year_to is not None:
        label = _span_label(criteria.year_from, criteria.year_to)
        yield Choice(label, criteria.url(year_from=None, year_to=None))
    for year in criteria.year:
        yield Choice(str(year), criteria.url_toggling("year", year))
    names = dict(_names_if_public(criteria.tag))
    for tag in criteria.tag:
        yield Choice(names.get(tag) or _("Unknown tag"), criteria.url_toggling("tag", tag))
    for category, label_of in _LABELS.items():
        for value in getattr(criteria, category):
            yield Choice(str(label_of(value)), criteria.url_toggling(category, value))


def _span_label(start: int | None, end: int | None) -> str:
    if start is None:
        return _("Until %(year)s") % {"year": end}
    if end is None:
        return _("From %(year)s") % {"year": start}
    return str(start) if start == end else f"{start}–{end}"
