"""Sharing, handing over and ending ownership of the site."""

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from moderation import permissions, roles
from moderation.accounts import addresses, administrators
from moderation.errors import Conflict, Refusal
from moderation.invitations import services as invitations
from moderation.models import Action, LogEntry, Member, Role
from moderation.notifications.events import Event

# By action: what the member is told, and what the other owners are.
_NEWS = {
    Action.OWNER_ADDED: (
        Event("became_owner", gettext_lazy("You are now an owner of this site.")),
        Event("owner_added", gettext_lazy("%(actor)s is now an owner of this site.")),
    ),
    Action.OWNER_REMOVED: (
        Event("ceased_to_own", gettext_lazy("You are no longer an owner of this site.")),
        Event("owner_removed", gettext_lazy("%(actor)s is no longer an owner of this site.")),
    ),
    Action.ACCESS_RESTORED: (
        Event("own_access_restored", gettext_lazy("A recovery link reset your way of signing in.")),
        Event("access_restored", gettext_lazy("%(actor)s signed in with a recovery link.")),
    ),
}


@transaction.atomic
def share(actor: Member | None, member: Member) -> None:
    """Make a member an owner, and an appointed moderator. No actor means the operator."""
    _lock(actor, member)
    if permissions.can_manage_site(member):
        raise Conflict(_("%(name)s is already an owner.") % {"name": member})
    check_can_own(member)
    # The operator's recovery link lets such a member in.
    if actor and not addresses.has_confirmed(member):
        message = _("%(name)s has not confirmed an email address, and so cannot sign in.")
        raise Refusal(message % {"name": member})
    _set_owner(member, True)
    roles.appoint(member, Role.MODERATOR, actor=actor)
    record(actor, Action.OWNER_ADDED, member)


@transaction.atomic
def hand_over(owner: Member, successor: Member) -> None:
    """Make the successor an owner in place of this one, who keeps their role."""
    share(owner, successor)
    end(owner, owner)


@transaction.atomic
def end(actor: Member | None, member: Member) -> None:
    """End a member's ownership, unless they are the last owner. They keep their role."""
    _lock(actor, member)
    if not permissions.can_manage_site(member):
        raise Conflict(_("%(name)s is not an owner.") % {"name": member})
    administrators.check_not_last(member)
    _set_owner(member, False)
    record(actor, Action.OWNER_REMOVED, member)


def check_can_own(member: Member) -> None:
    if member.is_demo or not permissions.can_contribute(member):
        raise Refusal(_("A banned, closed or demo account cannot own the site."))


def record(actor: Member | None, action: Action, member: Member) -> None:
    """Log what happened to a member's ownership, and tell them and the other owners.

    Their earlier invitations end: a new ownership must not revive them, nor a recovery keep them.
    """
    if action != Action.OWNER_REMOVED:
        invitations.expire_sent_by(member)
    LogEntry.objects.create(actor=actor, action=action, member=member)
    to_member, to_owners = _NEWS[action]
    url = member.get_absolute_url()
    to_member.send([member], actor=actor, url=url)
    others = [owner for owner in administrators.owners() if owner != actor]
    # The member is its actor, so that their name goes with their account.
    to_owners.send(others, actor=member, url=url)


def _lock(actor: Member | None, member: Member) -> None:
    if actor:
        administrators.lock_as_owner(actor, member)
    else:
        administrators.lock(member)
    member.refresh_from_db()


def _set_owner(member: Member, is_owner: bool) -> None:
    member.is_staff = member.is_superuser = is_owner
    member.save(update_fields=["is_staff", "is_superuser"])
