"""The way back in for a locked-out owner: a signed link, printed on the server, that works once."""

from datetime import timedelta

from allauth.mfa.models import Authenticator
from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from moderation.accounts import addresses, administrators
from moderation.errors import NotAllowed
from moderation.models import Action, Member
from moderation.owners import services

LINK_MINUTES = 60
SALT = "moderation.owners.recovery"


def link(owner: Member) -> str:
    return reverse("recover_owner", args=[owner.pk, _signer(owner).sign("recover")])


def owner_for(pk: int, token: str) -> Member:
    """Return the owner whose link this is, or raise a refusal."""
    refusal = NotAllowed(_("This link has expired, was used already, or is incomplete."))
    owner = administrators.owners().filter(pk=pk).first()
    if owner is None:
        raise refusal
    try:
        _signer(owner).unsign(token, max_age=timedelta(minutes=LINK_MINUTES))
    except signing.BadSignature:
        raise refusal from None
    return owner


@transaction.atomic
def recover(owner: Member, token: str, password: str) -> Member:
    """Spend the link: set the password, and remove the second factor and the API tokens.

    The owner's sessions and invitations end too, in case the account was taken from them.
    """
    administrators.lock(owner)
    owner = owner_for(owner.pk, token)
    owner.set_password(password)
    owner.save(update_fields=["password"])
    Authenticator.objects.filter(user=owner).delete()
    owner.tokens.all().delete()
    if owner.email and not addresses.has_confirmed(owner):
        addresses.confirm(owner, owner.email, is_proven=False)
    services.record(None, Action.ACCESS_RESTORED, owner)
    return owner


def _signer(owner: Member) -> signing.TimestampSigner:
    # With the password's hash in the salt, setting a password spends every link.
    return signing.TimestampSigner(salt=f"{SALT}:{owner.pk}:{owner.password}")
