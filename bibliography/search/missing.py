"""The fields that a record can be missing, and the types of work that should have each."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.db.models import Case, Exists, Expression, OuterRef, Q, Value, When
from django.utils.translation import gettext_lazy as _

from bibliography.models import Classification

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_PAGED_PARTS = (
    *("article-journal", "article-magazine", "article-newspaper"),
    *("chapter", "paper-conference", "review", "review-book"),
)
_PARTS = (*_PAGED_PARTS, "entry", "entry-dictionary", "entry-encyclopedia")
_WITH_PUBLISHER = ("book", "chapter", "report", "thesis")


@dataclass(frozen=True)
class ExpectedField:
    label: "StrOrPromise"
    # Selects the citations that should have it and do not.
    lacking: Q


def _without(*variables: str) -> Q:
    return ~Q(record__has_any_keys=list(variables))


FIELDS = {
    "author": ExpectedField(_("No author or editor"), Q(sort_author="")),
    "date": ExpectedField(_("No date"), Q(year=None)),
    "language": ExpectedField(_("No language"), Q(language="")),
    "container": ExpectedField(
        _("No journal or book"), Q(type__in=_PARTS) & _without("container-title")
    ),
    "pages": ExpectedField(
        _("No pages"), Q(type__in=_PAGED_PARTS) & _without("page", "page-first")
    ),
    "publisher": ExpectedField(
        _("No publisher"), Q(type__in=_WITH_PUBLISHER) & _without("publisher")
    ),
    "abstract": ExpectedField(_("No abstract"), _without("abstract")),
    "keyword": ExpectedField(_("No keywords"), _without("keyword")),
    "identifier": ExpectedField(_("No DOI, ISBN or link"), _without("DOI", "ISBN", "URL")),
    "subject": ExpectedField(
        _("No subject"), ~Q(Exists(Classification.objects.filter(citation=OuterRef("pk"))))
    ),
}


def expression() -> Expression:
    """Return what selects a number for each citation, with a bit for each field that it lacks."""
    total: Expression = Value(0)
    for bit, field in enumerate(FIELDS.values()):
        total += Case(When(field.lacking, then=1 << bit), default=0)
    return total


def names_in(bits: int) -> list[str]:
    """Name the fields in a number that `expression` selected."""
    return [name for bit, name in enumerate(FIELDS) if bits >> bit & 1]
