"""How the log words a change to one of the owners' pages. Only a published page is named."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from bibliography.site_pages import links
from moderation.log.notes import describes
from moderation.models import LogEntry


@describes("site_page")
def describe_page_changes(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    notes = {
        "added": _("The page “%(title)s” was added."),
        "edited": _("The page “%(title)s” was edited."),
        "restored": _("An earlier version of the page “%(title)s” was restored."),
        "moved": _("The page “%(title)s” was moved."),
        "published": _("The page “%(title)s” was published."),
        "unpublished": _("The page “%(title)s” was unpublished."),
        "removed": _("The page “%(title)s” was removed."),
    }
    public, found = links.current().by_slug, {}
    for entry in entries:
        slug = entry.details["site_page"]
        title = public[slug].title if slug in public else slug if for_moderator else "…"
        found[entry.pk] = notes[entry.details["change"]] % {"title": title}
    return found
