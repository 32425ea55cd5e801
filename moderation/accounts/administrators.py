"""Who the owners are, and keeping one who can act. To Django, they are its administrators."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from moderation.errors import NotAllowed, Refusal
from moderation.models import Member, Role
from moderation.permissions import in_good_standing

# An owner has all three, and is not banned.
FLAGS = ("is_active", "is_staff", "is_superuser")
_ADMINISTRATOR = Q(**dict.fromkeys(FLAGS, True))


def owners() -> QuerySet[Member]:
    """Return the members who `can_manage_site`."""
    return Member.objects.filter(_ADMINISTRATOR, in_good_standing())


def check_not_last(member: Member) -> None:
    """Raise a refusal if the site would have no owner without this member."""
    found = owners().values_list("pk", flat=True)
    if list(found[:2]) == [member.pk]:
        message = _(
            "%(name)s is the only owner. Make another member an owner first, from their page."
        )
        raise Refusal(message % {"name": member.username})


def lock(member: Member, *others: Member) -> None:
    """Lock the members and the owners, or two of those could each remove the other.

    The moderators are locked with them, in the order in which `roles.lock` takes them next.
    """
    named = Q(pk__in=[each.pk for each in (member, *others)])
    rows = Member.objects.filter(_ADMINISTRATOR | Q(role=Role.MODERATOR) | named)
    list(rows.order_by("pk").select_for_update(no_key=True))


def lock_as_owner(actor: Member, *members: Member) -> None:
    """Lock as `lock` does, and refuse an actor who is not an owner, or has just ceased to be."""
    lock(actor, *members)
    if not owners().contains(actor):
        raise NotAllowed(_("Only an owner of the site can do this."))
