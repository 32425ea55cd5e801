"""Inviting by email, with a role. Only a link's hash is kept, so sending again makes a new one."""

import hashlib
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta

from allauth.account.models import EmailAddress
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from moderation import permissions, roles
from moderation.accounts import addresses, administrators
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.invitations import mail
from moderation.models import Action, Invitation, LogEntry, Member, Role
from moderation.models.invitations import LINK_DAYS
from moderation.notifications.events import Event
from moderation.status.mail import is_set_up as can_send_mail

MAX_AT_ONCE = 50
# An expired invitation stays this long, to be sent again. Then its address is forgotten.
KEPT_DAYS = 14

ACCEPTED = Event("invitation_accepted", gettext_lazy("%(actor)s accepted your invitation."))


@dataclass(frozen=True)
class Sent:
    invitation: Invitation
    # For the inviter to pass on. It is empty if the link was mailed: only the invitee may have it.
    link: str


@transaction.atomic
def invite(
    inviter: Member,
    emails: Sequence[str],
    *,
    role: str,
    language: str,
    note: str = "",
    site_url: str,
) -> list[Sent]:
    """Invite each of these valid addresses, or none. `site_url` begins their links."""
    emails = list(dict.fromkeys(email.lower() for email in emails))
    if not 0 < len(emails) <= MAX_AT_ONCE:
        raise Refusal(_("Give from 1 to %(limit)d addresses.") % {"limit": MAX_AT_ONCE})
    administrators.lock_as_owner(inviter)
    earlier = listed().filter(address__in=emails)
    if waiting := [each.address for each in earlier if state(each) == "waiting"]:
        message = _("Already invited: %(addresses)s. Send that invitation again, or revoke it.")
        raise Conflict(message % {"addresses": ", ".join(waiting)})
    earlier.delete()
    return [
        _send(inviter, Invitation(address=email, role=role, language=language, note=note), site_url)
        for email in emails
    ]


@transaction.atomic
def send_again(
    inviter: Member, invitation: Invitation, *, site_url: str, seen: str | None = None
) -> Sent:
    """Send a new link in this owner's name. The earlier one stops working.

    `seen` is `sent_at` as the owner read it, so that a reload ends no link that they passed on.
    """
    administrators.lock_as_owner(inviter)
    stored = Invitation.objects.filter(pk=invitation.pk).first()
    if stored is None:
        raise Conflict(_("This invitation has been accepted or revoked."))
    if seen not in (None, stored.sent_at.isoformat()):
        raise Conflict(_("This invitation already has a new link, which still works."))
    return _send(inviter, invitation, site_url)


@transaction.atomic
def revoke(owner: Member, invitation: Invitation) -> None:
    administrators.lock_as_owner(owner)
    deleted, _by_model = invitation.delete()
    if not deleted:
        raise Conflict(_("This invitation has been accepted or revoked."))


def expire_sent_by(inviter: Member) -> None:
    """End the links that a member has sent. An owner can still send each again."""
    cutoff = timezone.now() - timedelta(days=LINK_DAYS)
    Invitation.objects.filter(inviter=inviter, sent_at__gt=cutoff).update(sent_at=cutoff)


def listed() -> QuerySet[Invitation]:
    return Invitation.objects.select_related("inviter").order_by("-sent_at", "-pk")


def state(invitation: Invitation) -> str:
    """Return "waiting", "expired" or, if the inviter is no longer an owner, "void"."""
    if not permissions.can_manage_site(invitation.inviter):
        return "void"
    return "expired" if invitation.expires_at <= timezone.now() else "waiting"


def find(secret: str) -> Invitation:
    """Return the invitation whose link holds this secret, or raise a refusal unless it works."""
    invitation = listed().filter(digest=_digest(secret)).first()
    if invitation is None:
        raise NotAllowed(
            _("This invitation was used, revoked or replaced, or its link is incomplete.")
        )
    if state(invitation) != "waiting":
        raise NotAllowed(_("This invitation is no longer valid."))
    return invitation


@transaction.atomic
def sign_up(secret: str, create_account: Callable[[], Member]) -> Member:
    """Spend the link on a new account with the invited address, which is confirmed at once."""
    administrators.lock(find(secret).inviter)
    invitation = find(secret)
    if addresses.is_taken(invitation.address):
        raise Conflict(_("An account already has this address. Sign in to accept."))
    # Someone began to sign up with it, and never confirmed it.
    EmailAddress.objects.filter(email__iexact=invitation.address).delete()
    member = create_account()
    member.language = invitation.language
    member.save(update_fields=["language"])
    addresses.confirm(member, invitation.address, is_proven=invitation.was_mailed)
    _spend(invitation, member)
    return member


@transaction.atomic
def accept(secret: str, member: Member) -> None:
    """Spend the link on an account that exists, whatever its address."""
    administrators.lock(member, find(secret).inviter)
    invitation = find(secret)
    member.refresh_from_db()
    check_can_accept(member, invitation)
    is_theirs = EmailAddress.objects.filter(user=member, email=invitation.address).exists()
    if is_theirs and invitation.was_mailed:
        addresses.confirm(member, invitation.address, is_proven=True)
    _spend(invitation, member)


def check_can_accept(member: Member, invitation: Invitation) -> None:
    if member == invitation.inviter:
        raise Refusal(
            _("You sent this invitation. Pass its link on to the person whom you invited.")
        )
    if member.is_demo or not permissions.can_contribute(member):
        raise Refusal(_("A banned or demo account cannot accept an invitation."))


def anyone_invited_or_appointed() -> bool:
    """Say whether the first owner has brought in anyone else. Demo accounts do not count."""
    appointed = Member.objects.filter(is_appointed=True, is_active=True, is_demo=False)
    return (
        Invitation.objects.filter(inviter__is_demo=False).exists()
        or LogEntry.objects.filter(action=Action.INVITATION_ACCEPTED).exists()
        or appointed.exclude(role=Role.USER).count() > 1
    )


def prune() -> None:
    cutoff = timezone.now() - timedelta(days=LINK_DAYS + KEPT_DAYS)
    Invitation.objects.filter(sent_at__lt=cutoff).delete()


def _send(inviter: Member, invitation: Invitation, site_url: str) -> Sent:
    secret = secrets.token_urlsafe(24)
    invitation.inviter, invitation.digest = inviter, _digest(secret)
    invitation.sent_at, invitation.was_mailed = timezone.now(), can_send_mail()
    invitation.save()
    link = site_url + reverse("invitation", args=[secret])
    if not invitation.was_mailed:
        return Sent(invitation, link)
    mail.send(invitation, link)
    return Sent(invitation, "")


def _spend(invitation: Invitation, member: Member) -> None:
    inviter, role = invitation.inviter, Role(invitation.role)
    invitation.delete()
    LogEntry.objects.create(actor=inviter, action=Action.INVITATION_ACCEPTED, member=member)
    # An invitation lowers nobody's role, and pinning a user's would keep them from earning another.
    if role != Role.USER and Role.values.index(role) >= Role.values.index(member.role):
        roles.appoint(member, role, actor=inviter)
    ACCEPTED.send([inviter], actor=member, url=member.get_absolute_url())


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
