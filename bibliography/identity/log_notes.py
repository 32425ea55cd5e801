"""How the log words a change to the site's name or its editors."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from moderation.log.notes import describes
from moderation.models import LogEntry


@describes("identity")
def describe_identity_changes(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    return {entry.pk: _note(entry) for entry in entries}


def _note(entry: LogEntry) -> str:
    if (change := entry.details["identity"]) == "renamed":
        names = {"old": entry.details["before"]["name"], "new": entry.details["after"]["name"]}
        return _("The site was renamed from “%(old)s” to “%(new)s”.") % names
    return {
        "described": _("The site’s description was changed."),
        "editor_added": _("An editor was added to the home page."),
        "editor_changed": _("An editor’s entry was changed."),
        "editor_moved": _("The order of the editors was changed."),
        "editor_removed": _("An editor was removed from the home page."),
    }[change]
