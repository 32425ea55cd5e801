"""Sitemaps. Each covers a fixed range of ids, so none needs a count or an offset."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from bibliography.metadata.addresses import absolute
from bibliography.metadata.documents import xml_response
from bibliography.models import Citation, Credit, Person, Subject, Tag
from bibliography.models.tags import Tagging
from bibliography.site_pages import reading
from bibliography.subjects import listing
from escrutinio import bulk
from escrutinio.costly import lanes

NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
IDS_PER_SITEMAP = 5000


@dataclass(frozen=True)
class Section:
    route: str
    public: Callable[[], QuerySet[Any]]
    # The column that says when a row last changed, if there is one.
    modified: tuple[str, ...] = ()

    def numbers(self) -> Iterator[int]:
        """The sitemaps that are not empty, at one index seek each."""
        ids = self.public().order_by("pk").values_list("pk", flat=True)
        number = 0
        while first := ids.filter(pk__gte=number * IDS_PER_SITEMAP).first():
            number = first // IDS_PER_SITEMAP + 1
            yield number

    def rows(self, number: int) -> QuerySet[Any, tuple[Any, ...]]:
        end = number * IDS_PER_SITEMAP
        within = self.public().filter(pk__gte=end - IDS_PER_SITEMAP, pk__lt=end)
        return within.order_by("pk").values_list("pk", *self.modified)


def _authors() -> QuerySet[Person]:
    return Person.objects.filter(Exists(Credit.objects.filter(person=OuterRef("pk"))))


def _tags() -> QuerySet[Tag]:
    return Tag.objects.filter(Exists(Tagging.objects.public().filter(tag=OuterRef("pk"))))


def _subjects() -> QuerySet[Subject]:
    return Subject.objects.filter(pk__in=bulk.listed(listing.counts()))


SECTIONS = {
    "citations": Section("citation", Citation.objects.public, ("updated_at",)),
    "authors": Section("author", _authors),
    "subjects": Section("subject", _subjects),
    "tags": Section("tag", _tags),
}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    root = Element("sitemapindex", xmlns=NAMESPACE)
    for name, section in SECTIONS.items():
        for number in section.numbers():
            _add(root, "sitemap", reverse("sitemap", args=[name, number]))
    if _finished_pages():
        _add(root, "sitemap", reverse("pages_sitemap"))
    return xml_response(root)


@require_safe
def pages(request: HttpRequest) -> HttpResponse:
    """List the owners' pages, which are few, and which have addresses in place of ids."""
    if not (finished := _finished_pages()):
        raise Http404
    root = Element("urlset", xmlns=NAMESPACE)
    for page in finished:
        url = _add(root, "url", page.row.get_absolute_url())
        modified = max(version.created_at for version in page.written.values())
        SubElement(url, "lastmod").text = modified.isoformat(timespec="seconds")
    return xml_response(root)


@require_safe
@lanes.thread_for("lists")
def sitemap(request: HttpRequest, name: str, number: int) -> HttpResponse:
    section = SECTIONS.get(name)
    if section is None or not (rows := section.rows(number)):
        raise Http404
    root = Element("urlset", xmlns=NAMESPACE)
    for pk, *modified in rows:
        url = _add(root, "url", reverse(section.route, args=[pk]))
        if modified:
            SubElement(url, "lastmod").text = modified[0].isoformat(timespec="seconds")
    return xml_response(root)


def _finished_pages() -> list[reading.Page]:
    return [page for page in reading.published() if not page.is_draft]


def _add(root: Element, tag: str, path: str) -> Element:
    entry = SubElement(root, tag)
    SubElement(entry, "loc").text = absolute(path)
    return entry
