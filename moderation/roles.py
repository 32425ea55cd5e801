"""The one place where a member's role changes."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from moderation.errors import Refusal
from moderation.models import Action, LogEntry, Member, Role
from moderation.notifications.role_changes import Shortfall, announce_role
from moderation.permissions import in_good_standing
from moderation.signals import evidence_changed, role_changed


@transaction.atomic
def appoint(member: Member, role: Role, *, actor: Member | None = None, reason: str = "") -> None:
    """Give a role and pin it, so that reputation leaves it alone. No actor means the operator."""
    _change(lock(member), role, appointed=True, actor=actor, reason=reason)
    member.refresh_from_db()
    evidence_changed.send(Member)


@transaction.atomic
def unpin(member: Member, *, actor: Member | None = None, reason: str = "") -> None:
    """Hand a member's role back to the reputation rules."""
    current = lock(member)
    _change(current, Role(current.role), appointed=False, actor=actor, reason=reason)
    member.refresh_from_db()
    evidence_changed.send(Member)


@transaction.atomic
def grant_earned(
    member: Member, role: Role, *, actor: Member | None = None, shortfall: Shortfall | None = None
) -> bool:
    """Apply the reputation rules' verdict, and say whether the role changed.

    It does not when the role was appointed meanwhile, or when it is the last moderator's.
    """
    current = lock(member)
    if current.is_appointed or current.role == role or is_last_moderator(current):
        return False
    _change(current, role, appointed=False, actor=actor, shortfall=shortfall)
    member.refresh_from_db()
    return True


def moderators() -> list[Member]:
    """List the moderators who can act: neither banned nor deactivated."""
    return list(Member.objects.filter(in_good_standing(), role=Role.MODERATOR))


def is_last_moderator(member: Member) -> bool:
    serving = Member.objects.filter(in_good_standing(), role=Role.MODERATOR)
    return list(serving.values_list("pk", flat=True)[:2]) == [member.pk]


def check_not_last_moderator(member: Member) -> None:
    if is_last_moderator(member):
        message = _("%(name)s is the last moderator. Appoint another one first.")
        raise Refusal(message % {"name": member.username})


def lock(member: Member, *others: Member) -> Member:
    """Lock the members, and return a fresh copy of the first.

    The moderators are locked too, or two of them could each remove the other.
    """
    named = [each.pk for each in (member, *others)]
    rows = Member.objects.filter(role=Role.MODERATOR) | Member.objects.filter(pk__in=named)
    locked = rows.select_for_update(no_key=True).order_by("pk")
    return next(row for row in locked if row.pk == member.pk)


def _change(
    member: Member,
    role: Role,
    *,
    appointed: bool,
    actor: Member | None,
    reason: str = "",
    shortfall: Shortfall | None = None,
) -> None:
    if (member.role, member.is_appointed) == (role, appointed):
        return
    if role != Role.MODERATOR:
        check_not_last_moderator(member)
    details = {"from": member.role, "to": role, "appointed": appointed}
    if member.role != role:
        member.role, member.role_since = role, timezone.now()
    member.is_appointed = appointed
    member.save(update_fields=["role", "role_since", "is_appointed"])
    LogEntry.objects.create(
        actor=actor, action=Action.ROLE_CHANGED, member=member, reason=reason, details=details
    )
    if details["from"] != role:
        announce_role(member, actor, str(details["from"]), reason, shortfall)
        role_changed.send(Member, member=member, actor=actor)
