"""Appointing, wherever it is offered: pin a role, or leave it to be earned."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from moderation import ledger, roles
from moderation.accounts import administrators
from moderation.errors import Refusal
from moderation.models import Member, Role

EARNED = "earned"
CHOICES = [(EARNED, _("None: the role follows their points")), *Role.choices]


def current(member: Member) -> str:
    return member.role if member.is_appointed else EARNED


@transaction.atomic
def assign(member: Member, choice: str, *, actor: Member | None = None, reason: str = "") -> None:
    """Pin or unpin a role, as an owner or, with no actor, as the operator.

    The member reads the `reason` if an appointment changes their role.
    """
    if actor:
        administrators.lock_as_owner(actor, member)
    if roles.lock(member).closed_at:
        raise Refusal(_("This account was deleted."))
    reason = ledger.checked_reason(reason)
    if choice == EARNED:
        roles.unpin(member, actor=actor, reason=reason)
    else:
        roles.appoint(member, Role(choice), actor=actor, reason=reason)
