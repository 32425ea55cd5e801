"""How the log words a bulk edit and its undoing. It names the field, and never a value."""

from collections.abc import Sequence

from django.utils.translation import ngettext

from bibliography.bulk_edits import operations
from bibliography.models import BulkEdit
from moderation.log.notes import describes
from moderation.models import Action, LogEntry


@describes("bulk_edit", route="bulk_edit")
def describe_bulk_edits(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    edits = BulkEdit.objects.in_bulk({entry.details["bulk_edit"] for entry in entries})
    return {entry.pk: _note(entry, edits[entry.details["bulk_edit"]]) for entry in entries}


def _note(entry: LogEntry, edit: BulkEdit) -> str:
    if entry.action == Action.UNDONE:
        count = edit.restored
        note = ngettext(
            "Bulk edit %(number)s (%(topic)s) was undone in %(count)d work.",
            "Bulk edit %(number)s (%(topic)s) was undone in %(count)d works.",
            count,
        )
    else:
        count = edit.changed
        note = ngettext(
            "Bulk edit %(number)s (%(topic)s) changed %(count)d work.",
            "Bulk edit %(number)s (%(topic)s) changed %(count)d works.",
            count,
        )
    return note % {"number": edit.pk, "topic": operations.of(edit).topic(), "count": count}
