"""How the log words a change to a tag, an author or a work's subjects.

A former name is for moderators alone.
"""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from bibliography import subject_tree
from bibliography.models import Credit, Tagging
from bibliography.person_profiles.profiles import LABELS
from moderation.log.notes import describes
from moderation.models import Action, LogEntry


@describes("tag")
def describe_tag_changes(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    taggings = Tagging.objects.public().filter(tag__in=[*map(_renamed_tag, entries)])
    public = set(taggings.values_list("tag", flat=True).distinct())
    return {
        entry.pk: _tag_note(entry, for_moderator, _renamed_tag(entry) in public) % entry.details
        for entry in entries
    }


@describes("person")
def describe_author_changes(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    credits = Credit.objects.filter(person__in=[entry.details["person"] for entry in entries])
    public = dict(credits.values_list("person", "person__name").distinct())
    notes = {}
    for entry in entries:
        is_public = entry.details["person"] in public
        if entry.action == Action.EDITED and (for_moderator or is_public):
            # Today's name, since the one that was logged may be the very thing that had to go.
            name = public.get(entry.details["person"], entry.details["name"])
            notes[entry.pk] = _profile_note(entry, name, for_moderator)
        else:
            notes[entry.pk] = _author_note(entry, for_moderator, is_public) % entry.details
    return notes


@describes("work_subject")
def describe_classifying(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    """Name each subject as it is called now, and a removed one only to moderators."""
    tree, found = subject_tree.current(), {}
    notes = {
        "added": _("A work was given the subject “%(subject)s”."),
        "removed": _("The subject “%(subject)s” was taken from a work."),
        "promoted": _("A tag was promoted to the subject “%(subject)s”."),
    }
    for entry in entries:
        pk, note = entry.details["work_subject"], notes[entry.details["change"]]
        name = tree.full_label(pk) or (tree.rows[pk].name if for_moderator else "…")
        if for_moderator and "promoted_tag" in entry.details:
            note = _("The tag “%(promoted_tag)s” was promoted to the subject “%(subject)s”.")
        found[entry.pk] = note % (entry.details | {"subject": name})
    return found


def _renamed_tag(entry: LogEntry) -> int:
    """Return the id of the tag that bears the new name."""
    return int(entry.details.get("merged_into", entry.details["tag"]))


def _tag_note(entry: LogEntry, for_moderator: bool, is_public: bool) -> str:
    is_merge = "merged_into" in entry.details
    if for_moderator and is_merge:
        return _("The tag “%(old_name)s” was merged into “%(new_name)s”.")
    if for_moderator:
        return _("The tag “%(old_name)s” was renamed “%(new_name)s”.")
    if not is_public:
        return _("A tag that is not public.")
    # Without the old name, which may be the very thing that had to go.
    if is_merge:
        return _("A tag was merged into “%(new_name)s”.")
    return _("A tag was renamed “%(new_name)s”.")


def _profile_note(entry: LogEntry, name: str, for_moderator: bool) -> str:
    """Name the fields that changed, and to a moderator their old and new values."""
    changes = []
    for field in filter(entry.details["changes"].__contains__, LABELS):
        old, new = ("; ".join(text.splitlines()) for text in entry.details["changes"][field])
        quoting = _("%(field)s, from “%(old)s” to “%(new)s”")
        label = str(LABELS[field])
        changes.append(
            quoting % {"field": label, "old": old, "new": new} if for_moderator else label
        )
    note = _("The profile of “%(name)s” was changed: %(changes)s.")
    return note % {"name": name, "changes": "; ".join(changes)}


def _author_note(entry: LogEntry, for_moderator: bool, is_public: bool) -> str:
    is_merge = entry.action == Action.MERGED
    if not (for_moderator or is_public):
        return _("An author who has no public work.")
    if entry.action == Action.SPLIT:
        return _("Some works of “%(name)s” were credited to a namesake.")
    if for_moderator and is_merge:
        return _("The author “%(other_name)s” was merged into “%(name)s”.")
    if for_moderator:
        return _("The author “%(other_name)s” was separated from “%(name)s” again.")
    # Without the other name, whose works may have been removed since.
    if is_merge:
        return _("Another author was merged into “%(name)s”.")
    return _("Another author was separated from “%(name)s” again.")
