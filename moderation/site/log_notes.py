"""How the log words a change of settings.

It names them, and never gives a value: limits and mail domains would guide a spammer.
"""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from moderation.log.notes import describes
from moderation.models import LogEntry
from moderation.site import settings


@describes("settings")
def describe_settings(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    return {entry.pk: _note(entry) for entry in entries}


def _note(entry: LogEntry) -> str:
    names = {"names": settings.labels(entry.details["settings"])}
    if "reverts" in entry.details:
        return _("Settings put back as they were: %(names)s.") % names
    return _("Settings changed: %(names)s.") % names
