"""What every page may show of the site's identity, its owners' pages and its licence."""

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from bibliography.identity.appearance import Appearance
from bibliography.site_pages import links
from escrutinio import licences


def site_texts(request: HttpRequest) -> dict[str, object]:
    return {"page_links": SimpleLazyObject(links.current), "site_licence": licences.chosen}


def identity(request: HttpRequest) -> dict[str, object]:
    return {"site_identity": Appearance()}
