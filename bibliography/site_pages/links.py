"""The links to the owners' pages that the menu, the footer and some forms show.

Each process keeps them by the stamp of the site's profile, so they cost a page no query.
"""

from dataclasses import dataclass
from functools import lru_cache

from django.utils.translation import get_language

from bibliography.models.site_pages import Placement
from bibliography.site_pages import reading
from escrutinio.models import SiteProfile


@dataclass(frozen=True)
class PageLink:
    slug: str
    title: str
    # That of the title.
    language: str


@dataclass(frozen=True)
class PageLinks:
    menu: list[PageLink]
    footer: list[PageLink]
    by_slug: dict[str, PageLink]


def current() -> PageLinks:
    """Return the links to the published pages, in the reader's language where they have it."""
    return _links(SiteProfile.current().stamp, get_language())


@lru_cache(16)
def _links(stamp: str, language: str) -> PageLinks:
    # Whatever changes a page gives the profile a stamp.
    pages = reading.published() if stamp else reading.untouched()
    links = PageLinks([], [], {})
    for page in pages:
        shown = page.in_language(language)
        links.by_slug[page.slug] = link = PageLink(page.slug, shown.title, shown.language)
        if page.row.placement == Placement.MENU:
            links.menu.append(link)
        elif page.row.placement == Placement.FOOTER:
            links.footer.append(link)
    return links
