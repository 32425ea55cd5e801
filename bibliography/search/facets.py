"""The facets on a work's own columns and record."""

import re
from collections.abc import Iterable
from typing import Any

from django.db.models import Expression
from django.db.models.fields.json import KT
from django.utils.translation import gettext_lazy as _

from bibliography import faults
from bibliography.formats import markup
from bibliography.formats.records import KEYWORD
from bibliography.labels import language_label, type_label
from bibliography.search import catalogue, missing
from bibliography.search.criteria import NO_LANGUAGE
from bibliography.search.faceting import BaseFacet, ColumnFacet, ListFacet, RecordFacet, register
from escrutinio.deprecation import keep_old_names
from moderation.models import Role


class _CodeFacet(ColumnFacet):
    """A facet whose values are short codes, few enough to list them all."""

    pattern = re.compile(r"[A-Za-z0-9_-]{1,30}")
    max_listed = None


@register
class TypeFacet(_CodeFacet):
    name = "type"
    heading = _("Type")
    description = "CSL types."
    position = 10
    column = "type"

    def label(self, value: str) -> str:
        return type_label(value)


@register
class LanguageFacet(_CodeFacet):
    name = "language"
    heading = _("Language")
    description = f"Language codes, or `{NO_LANGUAGE}` for the works that state none."
    position = 30
    column = "language"

    def label(self, value: str) -> str:
        return language_label("" if value == NO_LANGUAGE else value)


@register
class RoleFacet(_CodeFacet):
    name = "role"
    heading = _("Contributed by")
    description = "The contributor's role at the time."
    position = 40
    column = "contribution__author_role"

    def label(self, value: str) -> str:
        return str(Role(value).label) if value in Role.values else value


class _NameFacet(BaseFacet):
    """A facet of free text. Values that differ only in case are one, under the commonest."""

    def key(self, value: str) -> str:
        return value.casefold()

    def follow_merges(self, values: tuple[str, ...]) -> Iterable[str]:
        held = catalogue.current()
        return [held.usual_spelling(self.name, value) for value in values]


@register
class ContainerFacet(_NameFacet, RecordFacet):
    name = "container"
    heading = _("Journal or book")
    description = "Whole titles of the journals or books that works appear in, in any case."
    index_title = _("Journals and books")
    index_link = _("All journals and books…")
    position = 34
    field = "container-title"
    is_replaceable = True


@register
class PublisherFacet(_NameFacet, RecordFacet):
    name = "publisher"
    heading = _("Publisher")
    description = "Publishers' whole names, in any case."
    index_title = _("Publishers")
    index_link = _("All publishers…")
    position = 36
    field = "publisher"
    is_replaceable = True


@register
class KeywordFacet(_NameFacet, ListFacet):
    name = "keyword"
    heading = _("Keyword")
    description = "Keywords of the records, in any case."
    index_title = _("Keywords")
    index_link = _("All keywords…")
    position = 32
    is_replaceable = True

    def expression(self) -> Expression:
        return KT("record__keyword")

    def split(self, stored: Any) -> list[str]:
        words = KEYWORD.findall(markup.plain(str(stored or "")))
        return list(filter(None, map(self.normalise, words)))


@register
class MissingFacet(_CodeFacet, ListFacet):
    name = "missing"
    heading = _("Incomplete records")
    description = f"Fields that a work lacks though its type has them: {', '.join(missing.FIELDS)}."
    position = 1000
    is_folded = True
    is_replaceable = True

    def expression(self) -> Expression:
        return missing.expression()

    def split(self, stored: int) -> list[str]:
        return missing.names_in(stored)

    def label(self, value: str) -> str:
        return str(missing.FIELDS[value].label) if value in missing.FIELDS else value


@register
class FaultFacet(_CodeFacet, ListFacet):
    name = "fault"
    heading = _("Faults")
    description = f"Faults in a work's record: {', '.join(faults.FAULTS)}."
    position = 1010
    column = "faults"
    is_shown_only_if_chosen = True
    is_replaceable = True

    def split(self, stored: int | None) -> list[str]:
        return faults.names_in(stored or 0)

    def label(self, value: str) -> str:
        return str(faults.FAULTS[value].label) if value in faults.FAULTS else value


keep_old_names(
    __name__,
    MAX_TAG_CHOICES="bibliography.search.faceting:MAX_LISTED_VALUES",
    SHOWN_CHOICES="bibliography.search.sidebar:SHOWN_CHOICES",
    MAX_SINGLE_YEARS="bibliography.search.sidebar:MAX_SINGLE_YEARS",
    MAX_DECADES="bibliography.search.sidebar:MAX_DECADES",
    Choice="bibliography.search.sidebar:Choice",
    Facet="bibliography.search.sidebar:FacetSection",
    facets="bibliography.search.sidebar:facet_sections",
    choices="bibliography.search.sidebar:choices",
    own_language="bibliography.search.sidebar:own_language",
    periods="bibliography.search.sidebar:periods",
    active_filters="bibliography.search.sidebar:active_filters",
)
