"""What pages show of the site's identity. It makes no query once a process has seen an image."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from hashlib import sha256

from django.templatetags.static import static
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import get_language

from bibliography.identity import colours
from bibliography.models import SiteImage
from escrutinio import markdown
from escrutinio.site_settings import site_settings


class Appearance:
    """Reads each setting when a template first asks for it."""

    @cached_property
    def logo(self) -> SiteImage | None:
        return find_image(site_settings.logo)

    @property
    def logo_url(self) -> str:
        return reverse("site_logo", args=[self.logo.digest]) if self.logo else ""

    @cached_property
    def icon(self) -> SiteImage | None:
        return find_image(site_settings.favicon) or self.logo

    @property
    def icon_url(self) -> str:
        if self.icon:
            return reverse("site_icon", args=[self.icon.digest])
        if accent := site_settings.accent:
            return reverse("accent_icon", args=[accent[1:]], query={"v": _version(accent)})
        return static("escrutinio/favicon.svg")

    @property
    def stylesheet_url(self) -> str:
        if not (accent := site_settings.accent):
            return ""
        return reverse("accent_stylesheet", args=[accent[1:]], query={"v": _version(accent)})

    @property
    def contact_url(self) -> str:
        contact = site_settings.contact
        return contact if not contact or "://" in contact else f"mailto:{contact}"

    @property
    def introduction(self) -> dict[str, str] | None:
        return _for_reader(site_settings.introduction)

    @property
    def footer(self) -> dict[str, str] | None:
        return _for_reader(site_settings.footer)


def find_image(digest: str) -> SiteImage | None:
    with suppress(SiteImage.DoesNotExist):
        return _image(digest) if digest else None
    return None


def stylesheet(accent: str) -> str:
    """Write the rules that replace base.css's accent. The masthead's band keeps the very colour."""
    light, dark = (
        f":root {{ --accent: {tones.accent}; --accent-wash: {tones.wash}; --band: {band}; }}"
        for tones, band in zip(colours.palette(accent), (accent, "var(--accent)"), strict=True)
    )
    return f"{light}\n@media (prefers-color-scheme: dark) {{ {dark} }}\n"


@lru_cache(maxsize=4)
def _image(digest: str) -> SiteImage:
    return SiteImage.objects.get(pk=digest)


def _version(accent: str) -> str:
    """Name the derived tones, which another release may derive otherwise."""
    return sha256(stylesheet(accent).encode()).hexdigest()[:8]


def _for_reader(texts: Mapping[str, str]) -> dict[str, str] | None:
    """Render the text in the reader's language, or else the site's, or else any."""
    wanted = (get_language() or "", site_settings.default_language, *texts)
    codes = (code.partition("-")[0] for code in wanted)
    if language := next((code for code in codes if texts.get(code)), None):
        return {"language": language, "html": markdown.to_html(texts[language])}
    return None
