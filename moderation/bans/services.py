"""Banning takes a member's work and weight off the site in one step. Lifting puts them back."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from moderation import ledger, permissions, roles
from moderation.bans import tasks
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Action, Concealment, Contribution, LogEntry, Member, Role, State
from moderation.models.bans import Ban
from moderation.models.reports import Report
from moderation.notifications.events import Event
from moderation.signals import ban_changed, evidence_changed
from moderation.switched_off import is_switched_on

PUBLIC_TEXT = ("display_name", "affiliation", "bio")

BANNED = Event("banned", gettext_lazy("Your account was banned, and your work is hidden."))
UNBANNED = Event("unbanned", gettext_lazy("Your ban was lifted, and your work is restored."))


@transaction.atomic
def ban(moderator: Member, member: Member, *, reason: str) -> Ban:
    """Ban a member, which also upholds the open reports on them."""
    _require_moderator(roles.lock(moderator, member))
    if not reason.strip():
        raise Refusal(_("Give a reason. The member will read it."))
    imposed = impose(moderator, member, reason=ledger.checked_reason(reason))
    reports = Report.objects.about(member).lock_contributions(State.PENDING)
    ledger.settle(moderator, reports, approves=True)
    return imposed


@transaction.atomic
def lift(moderator: Member, ban: Ban, *, reason: str = "") -> None:
    _require_moderator(roles.lock(moderator, ban.member))
    revoke(moderator, ban, reason=ledger.checked_reason(reason))


@transaction.atomic
def impose(
    actor: Member | None, member: Member, *, reason: str, report: Report | None = None
) -> Ban:
    """Ban a member, on behalf of a decision whose right was already checked."""
    current = roles.lock(member)
    check_can_be_banned(current, by=actor and ledger.reload_member(actor))
    if current.banned_at:
        raise Conflict(_("This member is already banned."))
    profile = {name: getattr(current, name) for name in PUBLIC_TEXT}
    imposed = Ban.objects.create(
        member=member, imposed_by=actor, reason=reason, report=report, profile=profile
    )
    _update(member, banned_at=imposed.imposed_at, **dict.fromkeys(PUBLIC_TEXT, ""))
    _record(actor, Action.BANNED, imposed, reason, BANNED)
    ledger.hide_many(actor, member.contributions.all(), cause=imposed.cause, reason=reason)
    return imposed


@transaction.atomic
def revoke(actor: Member | None, ban: Ban, *, reason: str = "") -> None:
    """Lift a ban, on behalf of a decision whose right was already checked."""
    roles.lock(ban.member)
    ban.refresh_from_db(fields=["lifted_at", "profile"])
    if ban.lifted_at:
        raise Conflict(_("This ban has already been lifted."))
    _update(ban.member, banned_at=None, **ban.profile)
    ban.lifted_at, ban.profile = timezone.now(), {}
    ban.save(update_fields=["lifted_at", "profile"])
    _record(actor, Action.UNBANNED, ban, reason, UNBANNED)
    tasks.restore_now_or_later(actor, ban, reason)


def is_being_restored(member: Member) -> bool:
    """Whether a job has yet to bring back some of what a lifted ban hid."""
    if member.banned_at:
        return False
    causes = [each.cause for each in member.bans.all()]
    return Concealment.objects.in_force().filter(cause__in=causes).exists()


def left_standing(member: Member) -> QuerySet[Contribution]:
    """What a member's ban does not take down: accepted changes, and records shared by a merge."""
    standing = member.contributions.filter(state=State.APPROVED, is_confidential=False)
    return standing.filter(is_switched_on()).order_by("-pk")


def check_can_be_banned(member: Member, *, by: Member | None) -> None:
    if member == by:
        raise NotAllowed(_("Nobody bans themselves."))
    roles.check_not_last_moderator(member)
    if permissions.can_manage_site(member):
        raise NotAllowed(
            _("An owner cannot be banned. Another owner must end their ownership first.")
        )
    if member.role == Role.MODERATOR and not (by and permissions.can_moderate(by)):
        raise NotAllowed(_("Only a moderator can ban a moderator."))


def _require_moderator(member: Member) -> None:
    if not permissions.can_moderate(member):
        raise NotAllowed(_("Only moderators ban, and lift bans."))


def _update(member: Member, **fields: object) -> None:
    Member.objects.filter(pk=member.pk).update(**fields)
    member.refresh_from_db()
    ban_changed.send(Member, member=member)


def _record(actor: Member | None, action: Action, ban: Ban, reason: str, event: Event) -> None:
    LogEntry.objects.create(
        actor=actor, action=action, member=ban.member, reason=reason, details={"cause": ban.cause}
    )
    event.send([ban.member], url=ban.member.get_absolute_url())
    evidence_changed.send(Member)
