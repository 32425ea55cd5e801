"""The text of this app that is screened for spam outside the queue."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from bibliography.models.groups import Group, GroupEntry
from escrutinio.switches import GROUPS
from moderation.spam.holding import Subject

GROUP = Subject(
    "group", _("Group"), Group, ("name", "description"), "groups", name_field="name", switch=GROUPS
)
NOTE = Subject(
    "group-note",
    _("Note in a group"),
    GroupEntry,
    ("note",),
    "groups",
    author_field="note_by",
    switch=GROUPS,
)


def forget_group(instance: Group, **kwargs: Any) -> None:
    GROUP.held(instance).delete()
    GROUP.takedowns(instance).delete()


def forget_note(instance: GroupEntry, **kwargs: Any) -> None:
    NOTE.held(instance).delete()
