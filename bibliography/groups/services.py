"""Founding, changing and ending groups."""

from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography.groups import events, permissions
from bibliography.models.groups import Access, Group, GroupEntry, Status
from bibliography.screening import GROUP, NOTE
from escrutinio.switches import GROUPS
from moderation import limits, overwrites
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Member
from moderation.switched_off import require_on

DOUBLE_CLICK = timedelta(seconds=10)


class Unconfirmed(Refusal):
    """The change would show what was private, and the owner has not said they mean it."""


@transaction.atomic
def create(founder: Member, *, name: str, access: str, description: str = "") -> Group:
    require_on(GROUPS)
    limits.spend(founder, "create_group")
    group = Group.objects.create(name=_("Unnamed group"), access=Access(access))
    _describe(founder, group, name, description)
    group.memberships.create(member=founder, status=Status.OWNER)
    return group


@transaction.atomic
def create_once(founder: Member, **fields: str) -> Group:
    """Found a group, unless the same form founded one a moment ago."""
    # The lock makes the second of two simultaneous requests see the first.
    Member.objects.select_for_update(no_key=True).get(pk=founder.pk)
    just_made = Group.objects.filter(
        memberships__member=founder,
        memberships__status=Status.OWNER,
        created_at__gt=timezone.now() - DOUBLE_CLICK,
    )
    return just_made.filter(**fields).first() or create(founder, **fields)


@transaction.atomic
def edit(
    owner: Member,
    group: Group,
    *,
    name: str,
    access: str,
    description: str,
    reveal: bool = False,
    version: str | None = None,
) -> Group:
    """Change a group's settings. `version` is that of the texts that the owner started from."""
    group = lock_as_owner(owner, group)
    overwrites.check(
        version, GROUP.latest(owner, group), {"name": name, "description": description}
    )
    is_revealed = group.is_private and access != Access.PRIVATE
    if is_revealed and GROUP.takedowns(group).exists():
        raise Refusal(_("A moderator took this group down, so it must stay private."))
    if is_revealed and not reveal:
        raise Unconfirmed(_("Confirm that everyone may see this group’s members, works and notes."))
    if is_revealed:
        # Nothing written in private was screened, so none of it may show in place of held text.
        group.name, group.description = _("Unnamed group"), ""
        _screen_notes(owner, group)
    if access == Access.PRIVATE:
        # Before any new name, which is not for those outside.
        drop_requests(group, owner)
    group.access = Access(access)
    group.save()
    _describe(owner, group, name, description)
    return group


@transaction.atomic
def delete(owner: Member, group: Group) -> None:
    group = lock_as_owner(owner, group)
    events.tell_outsiders(
        events.DELETED, Member.objects.filter(memberships__group=group), group, owner
    )
    group.delete()


def drop_requests(group: Group, owner: Member | None = None) -> None:
    """End the requests to join a locked group that is turning private, and tell those who asked.

    They could no longer see the group, even to take their request back.
    """
    requests = group.memberships.filter(status=Status.REQUESTED)
    asking = Member.objects.filter(pk__in=requests.values("member"))
    events.tell_outsiders(events.LAPSED, asking, group, owner)
    requests.delete()


@transaction.atomic
def leave_all(member: Member) -> None:
    """Take a closing account out of all its groups.

    Where it was the last owner, the longest-standing member succeeds.
    """
    theirs = Group.objects.filter(pk__in=member.memberships.values("group"))
    for group in theirs.select_for_update().order_by("pk"):
        group.memberships.filter(member=member).delete()
        if group.memberships.filter(status=Status.OWNER).exists():
            continue
        if heir := group.memberships.filter(status=Status.MEMBER).order_by("since", "pk").first():
            heir.status = Status.OWNER
            heir.save()
        else:
            waiting = Member.objects.filter(memberships__group=group)
            events.ABANDONED.send(waiting, url=reverse("groups"))
            group.delete()
    GroupEntry.objects.filter(added_by=member).update(added_by=None)
    GroupEntry.objects.filter(note_by=member).update(note_by=None)


def _describe(owner: Member, group: Group, name: str, description: str) -> None:
    texts = {"name": name, "description": description}
    GROUP.write(owner, group, texts, is_private=group.is_private)


def _screen_notes(owner: Member, group: Group) -> None:
    noted = list(group.entries.exclude(note="").select_related("note_by"))
    group.entries.update(note="", note_by=None)
    for entry in noted:
        author = entry.note_by
        NOTE.write(author or owner, entry, {"note": entry.note})
        if author is None:
            # The owner answers to the filter for it, but did not write it.
            NOTE.rows(entry.pk).update(note_by=None)


def lock(group: Group) -> Group:
    """Lock the group, and return it as it is now.

    Changes to it take turns, so two owners cannot both leave last. None is made while groups
    are turned off.
    """
    require_on(GROUPS)
    try:
        return Group.objects.select_for_update().get(pk=group.pk)
    except Group.DoesNotExist:
        raise Conflict(_("This group has been deleted.")) from None


def lock_as_owner(member: Member, group: Group) -> Group:
    group = lock(group)
    check_can_manage(member, group)
    return group


def check_can_manage(member: Member, group: Group) -> None:
    if not permissions.can_manage(member, group):
        raise NotAllowed(_("Only the group’s owners can do this."))
