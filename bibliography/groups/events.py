"""What members hear of their groups."""

from collections.abc import Iterable

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from bibliography.models.groups import Group
from escrutinio.switches import GROUPS
from moderation.models import Member
from moderation.notifications.events import Event, switched_routes

switched_routes["groups"] = GROUPS

INVITED = Event("group-invited", _("%(actor)s invited you to %(subject)s."))
ACCEPTED = Event("group-accepted", _("%(actor)s accepted the invitation to %(subject)s."))
REQUESTED = Event("group-requested", _("%(actor)s asked to join %(subject)s."))
ADMITTED = Event("group-admitted", _("%(actor)s approved your request to join %(subject)s."))
MADE_OWNER = Event("group-made-owner", _("%(actor)s made you an owner of %(subject)s."))
TAKEN_DOWN = Event("group_taken_down", _("A moderator took down your group %(subject)s."))

# These reach people who are now outside the group, so they name none of its members.
DECLINED = Event("group-declined", _("Your request to join %(subject)s was declined."))
LAPSED = Event(
    "group-request-lapsed",
    _("Your request to join %(subject)s has lapsed: the group no longer takes requests."),
)
UNINVITED = Event("group-uninvited", _("Your invitation to %(subject)s was cancelled."))
REMOVED = Event("group-removed", _("You were removed from the group %(subject)s."))
DELETED = Event("group-deleted", _("The group %(subject)s was deleted."))
# Nameless, because the name may be the words of the member whose account is being deleted.
ABANDONED = Event(
    "group-abandoned", _("A group that you were invited to, or had asked to join, was deleted.")
)


def tell_outsiders(
    event: Event, members: Iterable[Member], group: Group, owner: Member | None = None
) -> None:
    """Tell those who have lost their place in a group, whose page may now be closed to them.

    The `owner` is never shown. They are stored so that the name goes if they delete their account.
    """
    event.send(members, actor=owner, subject=group.name, url=reverse("groups"))
