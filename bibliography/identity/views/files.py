"""The logo, icons and accent. An address names its content, so browsers may keep it for good."""

from functools import lru_cache

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from bibliography.identity import appearance, colours, images
from bibliography.models import SiteImage
from escrutinio.site_settings import site_settings

_keep_for_good = cache_control(public=True, max_age=365 * 24 * 60 * 60, immutable=True)


@require_safe
@_keep_for_good
def logo(request: HttpRequest, digest: str) -> HttpResponse:
    return HttpResponse(bytes(_in_use_or_404(digest).logo), "image/png")


@require_safe
@_keep_for_good
def icon(request: HttpRequest, digest: str) -> HttpResponse:
    return HttpResponse(bytes(_in_use_or_404(digest).icon), "image/png")


@require_safe
@_keep_for_good
def accent_stylesheet(request: HttpRequest, digits: str) -> HttpResponse:
    return HttpResponse(appearance.stylesheet(f"#{digits}"), "text/css")


@require_safe
@_keep_for_good
def accent_icon(request: HttpRequest, digits: str) -> HttpResponse:
    if f"#{digits}" != site_settings.accent:
        raise Http404
    return HttpResponse(_default_icon(site_settings.accent), "image/png")


@require_safe
def favicon(request: HttpRequest) -> HttpResponse:
    """Answer at the address that browsers and feed readers try by themselves."""
    image = appearance.Appearance().icon
    png = bytes(image.icon) if image else _default_icon(site_settings.accent)
    return HttpResponse(images.to_ico(png), "image/vnd.microsoft.icon")


def _in_use_or_404(digest: str) -> SiteImage:
    """A replaced image is kept for reverting, but may be one that was uploaded by mistake."""
    is_in_use = digest in (site_settings.logo, site_settings.favicon)
    if is_in_use and (image := appearance.find_image(digest)):
        return image
    raise Http404


@lru_cache(maxsize=2)
def _default_icon(accent: str) -> bytes:
    tone = colours.palette(accent or colours.DEFAULT_ACCENT).light.accent
    return images.to_png(images.default_icon(tone))
