"""Deleting an account. The row stays, nameless, because the ledger's history points at it."""

from secrets import token_hex

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from moderation import ledger, roles
from moderation.accounts import administrators, personal_data
from moderation.errors import Refusal
from moderation.models import Action, LogEntry, Member, Role
from moderation.signals import evidence_changed


def check(member: Member) -> None:
    """Raise a refusal if the account has to stay."""
    if member.is_demo:
        raise Refusal(_("A demo account is shared, so it cannot be deleted."))
    if roles.is_last_moderator(member):
        raise Refusal(_("You are the last moderator. Appoint another one first."))
    administrators.check_not_last(member)


def delete_account(member: Member) -> None:
    check(member)
    with transaction.atomic():
        # These ask again under a lock, so that the last two of either cannot leave together.
        administrators.lock(member)
        administrators.check_not_last(member)
        if administrators.owners().contains(member):
            LogEntry.objects.create(actor=member, action=Action.OWNER_REMOVED, member=member)
        roles.appoint(member, Role.USER, actor=member)
        ledger.withdraw_all_waiting(member)
        personal_data.erase(member)
        _anonymise(member)
        evidence_changed.send(Member)
    _drop_sessions(member)


def _anonymise(member: Member) -> None:
    member.username = f"former-{token_hex(8)}"
    member.email = member.display_name = member.affiliation = member.bio = ""
    member.language = member.digest = ""
    member.is_active = member.is_staff = member.is_superuser = member.is_discoverable = False
    member.last_login, member.closed_at = None, timezone.now()
    member.set_unusable_password()
    member.save()
    member.groups.clear()
    member.user_permissions.clear()


def _drop_sessions(member: Member) -> None:
    """Delete a member's sessions.

    They no longer sign anyone in, but may hold an address or a name.
    """
    theirs = [
        session.pk
        for session in Session.objects.iterator()
        if session.get_decoded().get(SESSION_KEY) == str(member.pk)
    ]
    Session.objects.filter(pk__in=theirs).delete()
