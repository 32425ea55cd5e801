"""Answers a visitor's request from the store, or with a 304, before any view is called.

An ETag has two parts. The first stands for the request and the data's version, so any process can
tell without drawing the page that it has not changed. The second stands for the content, so a
change elsewhere on the site does not make the client fetch the same page again.
"""

import time
from collections.abc import Callable
from hashlib import blake2b
from http import HTTPStatus

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotModified
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.http import parse_etags

from escrutinio import stored_settings
from escrutinio.api.throttling import admits_visitor
from escrutinio.i18n.negotiation import language_for
from escrutinio.page_cache import data_version
from escrutinio.page_cache.store import PageStore, StoredPage
from escrutinio.startup import run_id

# Pages also change with time alone: what is in demand cools.
MAX_AGE_SECONDS = 3600
_HEADERS_IN_KEY = ("accept", "hx-request", "hx-target", "hx-trigger", "hx-history-restore-request")
# The language is in the key, and visitors send no other cookie or credential that a view reads.
_MAY_VARY_ON = {"", *_HEADERS_IN_KEY, "accept-language", "authorization", "cookie"}
_HEADERS_OF_304 = ("Cache-Control", "Content-Location", "ETag", "Expires", "Vary")


class PageCacheMiddleware:
    """Caches what anyone who is not signed in would be sent. A view opts out with `never_cache`."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        if not settings.PAGE_CACHE_MEGABYTES:
            raise MiddlewareNotUsed
        self.get_response = get_response
        self.store = PageStore(settings.PAGE_CACHE_MEGABYTES * 2**20)
        self.run_id = run_id()
        # It must answer when the database does not.
        self.health_path = reverse("healthz")

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not _is_from_visitor(request) or request.path == self.health_path:
            return self.get_response(request)
        version = _digest(data_version.current(), time.time() // MAX_AGE_SECONDS, self.run_id)
        stored_settings.reuse_for(version)
        key = _digest(version, _question(request))
        known = _known_to_client(request)
        stored = self.store.get(version, key)
        if (stored or key in known) and admits_visitor(request):
            if stored:
                return _unless_known(stored.response(), known)
            return HttpResponseNotModified(headers={"ETag": f'"{key}.{known[key]}"'})
        with data_version.unversioned_reads() as unversioned:
            response = self.get_response(request)
        if unversioned or not (isinstance(response, HttpResponse) and _is_for_anyone(response)):
            return response
        response["ETag"] = f'"{key}.{blake2b(response.content, digest_size=16).hexdigest()}"'
        # Unless its address names its content, the client must ask again each time.
        if "immutable" not in response.get("Cache-Control", ""):
            patch_cache_control(response, no_cache=True)
        self.store.put(version, key, StoredPage.of(response))
        return _unless_known(response, known)


def _is_from_visitor(request: HttpRequest) -> bool:
    """Whether this only reads, and comes from somebody of whom the site knows nothing."""
    return (
        request.method in ("GET", "HEAD")
        and "HTTP_AUTHORIZATION" not in request.META
        and settings.SESSION_COOKIE_NAME not in request.COOKIES
        and CookieStorage.cookie_name not in request.COOKIES
    )


def _question(request: HttpRequest) -> tuple[object, ...]:
    """Return all of a visitor's request that an answer may depend on."""
    address = request.scheme, request.get_host(), request.get_full_path()
    headers = [request.headers.get(name) for name in _HEADERS_IN_KEY]
    return address, language_for(request), headers


def _is_for_anyone(response: HttpResponse) -> bool:
    """Whether the next visitor may be sent this too. A page with a CSRF token sets a cookie."""
    varies_on = {name.strip() for name in response.get("Vary", "").lower().split(",")}
    return (
        response.status_code == HTTPStatus.OK
        and not response.cookies
        and "no-store" not in response.get("Cache-Control", "")
        and varies_on <= _MAY_VARY_ON
    )


def _known_to_client(request: HttpRequest) -> dict[str, str]:
    """Return the two parts of each ETag that the client sent. A proxy may have made it weak."""
    return dict(map(_parts, parse_etags(request.headers.get("If-None-Match", ""))))


def _parts(etag: str) -> tuple[str, str]:
    key, _dot, content = etag.removeprefix("W/").strip('"').partition(".")
    return key, content


def _unless_known(response: HttpResponse, known: dict[str, str]) -> HttpResponse:
    _key, content = _parts(response["ETag"])
    if content not in known.values() and "*" not in known:
        return response
    return HttpResponseNotModified(
        headers={name: response[name] for name in _HEADERS_OF_304 if name in response}
    )


def _digest(*values: object) -> str:
    return blake2b(ascii(values).encode(), digest_size=16).hexdigest()
