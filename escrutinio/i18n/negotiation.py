"""Choosing one of the languages that the site offers."""

from collections.abc import Iterator

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import get_supported_language_variant
from django.utils.translation.trans_real import parse_accept_lang_header

from escrutinio.site_settings import site_settings


def language_for(request: HttpRequest) -> str:
    """Return the first language on offer that the request asks for, or else the default."""
    for asked in _asked_for(request):
        try:
            if code := if_offered(get_supported_language_variant(asked)):
                return code
        except LookupError:
            continue
    return site_settings.default_language


def if_offered(code: str) -> str:
    """Return a language's code, or "" if it is not on offer.

    A member's choice outlasts its withdrawal, and holds again if the language comes back.
    """
    return code if code in dict(site_settings.languages) else ""


def _asked_for(request: HttpRequest) -> Iterator[str]:
    if chosen := request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME):
        yield chosen
    for code, _weight in parse_accept_lang_header(request.headers.get("Accept-Language", "")):
        if code == "*":
            return
        yield code
