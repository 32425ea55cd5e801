"""How the log words what owners do with backups."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from moderation.log.notes import describes
from moderation.models import LogEntry


@describes("backup")
def describe_backups(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    sentences = {"downloaded": _("A backup was downloaded."), "deleted": _("A backup was deleted.")}
    return {entry.pk: sentences[entry.details["backup"]] for entry in entries}
