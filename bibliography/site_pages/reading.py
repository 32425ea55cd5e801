"""The pages as they stand, and which language of each a reader gets."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import Max, QuerySet
from django.http import Http404

from bibliography.models.site_pages import PageVersion, SitePage
from bibliography.site_pages import standard
from escrutinio.site_settings import site_settings
from moderation.permissions import Visitor, can_manage_site


@dataclass(frozen=True)
class Page:
    row: SitePage
    # By language, the owners' versions that are in force.
    written: dict[str, PageVersion]

    @property
    def slug(self) -> str:
        return self.row.slug

    @property
    def is_standard(self) -> bool:
        return self.slug in standard.PAGES

    @property
    def can_be_unpublished(self) -> bool:
        return self.slug != standard.PRIVACY

    @property
    def texts(self) -> dict[str, PageVersion]:
        """What visitors can read, by language.

        Once an owner has written any language, no draft is shown, since it might contradict them.
        """
        return self.written or standard.drafts(self.slug)

    @property
    def is_draft(self) -> bool:
        """Whether it is finished in no language."""
        return all(version.is_draft for version in self.written.values())

    def in_language(self, language: str) -> PageVersion:
        """Return the text in that language, or else in the site's default, or else in any."""
        texts = self.texts
        wanted = (language, site_settings.default_language, *dict(site_settings.languages), *texts)
        return next(texts[code] for code in wanted if code in texts)

    def stored_texts(self, language: str) -> dict[str, str]:
        """Return the words that saving this language would replace."""
        return self.written.get(language, PageVersion()).texts


def all_pages() -> list[Page]:
    """Return every page in the owners' order, published or not."""
    return _pages(SitePage.objects.all(), standard.PAGES)


def published() -> list[Page]:
    return [page for page in all_pages() if page.row.is_published]


def visible_to(visitor: Visitor) -> list[Page]:
    return all_pages() if can_manage_site(visitor) else published()


def find(slug: str) -> Page | None:
    found = _pages(SitePage.objects.filter(slug=slug), standard.PAGES.keys() & {slug})
    return found[0] if found else None


def visible_or_404(visitor: Visitor, slug: str) -> Page:
    page = find(slug)
    if page is None or not (page.row.is_published or can_manage_site(visitor)):
        raise Http404
    return page


def unfinished() -> list[Page]:
    """Return the standard pages that visitors still see as drafts."""
    return [page for page in published() if page.is_standard and page.is_draft]


def untouched() -> list[Page]:
    """Return the pages of a site that has stored nothing, without a query."""
    return [Page(standard.unsaved_row(slug), {}) for slug in standard.PAGES]


def history(page: Page) -> QuerySet[PageVersion]:
    """Return a page's versions in every language, newest first."""
    return PageVersion.objects.filter(page__slug=page.slug).select_related("author").order_by("-pk")


def version_before(page: Page, version: PageVersion) -> PageVersion | None:
    """Return what a version replaced. For a standard page's first, that is today's draft."""
    earlier = history(page).filter(language=version.language, pk__lt=version.pk).first()
    return earlier or standard.drafts(page.slug).get(version.language)


def _pages(rows: QuerySet[SitePage], standard_slugs: Collection[str]) -> list[Page]:
    latest = PageVersion.objects.filter(page__in=rows).values("page", "language")
    in_force = PageVersion.objects.filter(pk__in=latest.annotate(last=Max("pk")).values("last"))
    # In one query, so that a page that is being added or removed never comes without its text.
    written: dict[SitePage, dict[str, PageVersion]] = defaultdict(dict)
    for version in in_force.exclude(text="").select_related("page").order_by("language"):
        written[version.page][version.language] = version
    pages = {row.slug: Page(row, versions) for row, versions in written.items()}
    if unwritten := set(standard_slugs) - pages.keys():
        stored = {row.slug: row for row in rows.filter(slug__in=unwritten)}
        pages |= {s: Page(stored.get(s) or standard.unsaved_row(s), {}) for s in unwritten}
    return sorted(pages.values(), key=lambda page: (page.row.position, page.slug))
