"""Adding, writing, placing and removing the owners' pages. With no actor, it is the operator."""

import re

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from bibliography.models.site_pages import (
    MAX_POSITION,
    MAX_SLUG,
    MAX_TEXT,
    MAX_TITLE,
    PageVersion,
    Placement,
    SitePage,
)
from bibliography.site_pages import reading, standard
from bibliography.site_pages.reading import Page
from escrutinio import markdown
from escrutinio.models import SiteProfile
from escrutinio.site_settings import site_settings
from moderation import overwrites, permissions
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Action, LogEntry, Member

MAX_PAGES = 100

_SLUG = re.compile("[a-z0-9]+(?:-[a-z0-9]+)*")
_UNSTORABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff]")


@transaction.atomic
def create(
    actor: Member | None,
    language: str,
    title: str,
    text: str,
    *,
    slug: str = "",
    is_draft: bool = False,
    is_published: bool = True,
    placement: str = Placement.FOOTER,
    position: int | None = None,
) -> Page:
    """Add a page, by default after the others and at an address made from its title."""
    _begin(actor)
    version = _checked_version(language, title, text, is_draft)
    others = reading.all_pages()
    if len(others) >= MAX_PAGES:
        raise Refusal(_("A site can have at most %(limit)d pages.") % {"limit": MAX_PAGES})
    if position is None:
        position = min(others[-1].row.position + 10, MAX_POSITION)
    slug = _free_slug(slug or slugify(version.title.replace("_", " "))[:MAX_SLUG].strip("-"))
    row = SitePage(slug=slug, is_published=is_published)
    _place(row, placement, position)
    return _finish(actor, row, "added", version)


@transaction.atomic
def write(
    actor: Member | None,
    slug: str,
    language: str,
    title: str,
    text: str,
    *,
    is_draft: bool = False,
    version: str | None = None,
) -> Page:
    """Save a page's words in one language. `version` stands for the words that the writer read."""
    page = _begin_on(actor, slug)
    return _replace(actor, page, _checked_version(language, title, text, is_draft), version)


@transaction.atomic
def restore(actor: Member | None, earlier: PageVersion, *, version: str | None = None) -> Page:
    """Save an earlier version's words again, as the newest."""
    page = _begin_on(actor, earlier.page.slug)
    again = _checked_version(earlier.language, earlier.title, earlier.text, earlier.is_draft)
    return _replace(actor, page, again, version, "restored")


@transaction.atomic
def remove_language(
    actor: Member | None, slug: str, language: str, *, version: str | None = None
) -> Page:
    """Take one language off a page. Its history stays."""
    page = _begin_on(actor, slug)
    if language not in page.written:
        raise Conflict(_("The page has no text in this language."))
    if len(page.written) == 1 and not page.is_standard:
        raise Refusal(_("This is the page’s only text. Unpublish or remove the page instead."))
    return _replace(actor, page, PageVersion(language=language), version)


@transaction.atomic
def arrange(
    actor: Member | None,
    slug: str,
    *,
    placement: str | None = None,
    position: int | None = None,
    is_published: bool | None = None,
) -> Page:
    """Change where a page is listed, or whether visitors can read it. None leaves a thing as is."""
    page = _begin_on(actor, slug)
    row = page.row
    if is_published is False and not page.can_be_unpublished:
        raise Refusal(_("The privacy notice cannot be unpublished, because sign-up links to it."))
    placed = row.placement, row.position
    _place(row, placement or row.placement, row.position if position is None else position)
    if is_published is not None and is_published != row.is_published:
        row.is_published = is_published
        return _finish(actor, row, "published" if is_published else "unpublished")
    return page if placed == (row.placement, row.position) else _finish(actor, row, "moved")


@transaction.atomic
def remove(actor: Member | None, slug: str) -> None:
    """Delete a page with its history."""
    page = _begin_on(actor, slug)
    if page.is_standard:
        raise Refusal(_("Every site has this page, so it cannot be removed."))
    page.row.delete()
    _record(actor, slug, "removed")


def _begin(actor: Member | None) -> None:
    """Check the actor's right, and wait for any other change to the pages to end."""
    if actor is not None and not permissions.can_manage_site(actor):
        raise NotAllowed(_("Only the site’s owners can change its pages."))
    SiteProfile.locked()


def _begin_on(actor: Member | None, slug: str) -> Page:
    _begin(actor)
    return _existing(slug)


def _existing(slug: str) -> Page:
    if page := reading.find(slug):
        return page
    raise Conflict(_("This page has been removed meanwhile."))


def _checked_version(language: str, title: str, text: str, is_draft: bool) -> PageVersion:
    if language not in site_settings.installed_languages:
        message = _("A page can be written in these languages: %(codes)s.")
        raise Refusal(message % {"codes": ", ".join(site_settings.installed_languages)})
    title, text = _UNSTORABLE.sub("", " ".join(title.split())), _UNSTORABLE.sub("", text).strip()
    if not 0 < len(title) <= MAX_TITLE:
        raise Refusal(_("Give a title of at most %(limit)d characters.") % {"limit": MAX_TITLE})
    if len(text) > MAX_TEXT or not markdown.to_plain(text):
        raise Refusal(_("Give a text of at most %(limit)d characters.") % {"limit": MAX_TEXT})
    if not is_draft and (opening := standard.undecided_in(text)):
        message = _("Replace each passage that begins “%(words)s”, or save the page as a draft.")
        raise Refusal(message % {"words": opening})
    return PageVersion(language=language, title=title, text=text, is_draft=is_draft)


def _free_slug(slug: str) -> str:
    if len(slug) > MAX_SLUG or not _SLUG.fullmatch(slug):
        message = _("Give an address of at most %(limit)d letters from a to z, digits and hyphens.")
        raise Refusal(message % {"limit": MAX_SLUG})
    if reading.find(slug):
        raise Conflict(_("Another page has the address “%(slug)s”.") % {"slug": slug})
    return slug


def _place(row: SitePage, placement: str, position: int) -> None:
    if placement not in Placement.values or not 0 <= position <= MAX_POSITION:
        message = _("Choose a place for the page, and an order from 0 to %(limit)d.")
        raise Refusal(message % {"limit": MAX_POSITION})
    row.placement, row.position = placement, position


def _replace(
    actor: Member | None, page: Page, new: PageVersion, read: str | None, change: str = "edited"
) -> Page:
    overwrites.check(read, page.stored_texts(new.language), new.texts)
    old = page.written.get(new.language)
    if old and (old.texts, old.is_draft) == (new.texts, new.is_draft):
        return page
    return _finish(actor, page.row, change, new)


def _finish(
    actor: Member | None, row: SitePage, change: str, version: PageVersion | None = None
) -> Page:
    row.save()
    if version:
        version.page, version.author = row, actor
        version.save()
    _record(actor, row.slug, change)
    return _existing(row.slug)


def _record(actor: Member | None, slug: str, change: str) -> None:
    details = {"site_page": slug, "change": change}
    LogEntry.objects.create(actor=actor, action=Action.SITE_CHANGED, details=details)
    # The new stamp has every process read its links again.
    SiteProfile.locked().save(update_fields=["stamp"])
