"""Confirming a member's email address without a confirmation mail."""

from allauth.account.models import EmailAddress

from moderation.models import Member, UnprovenAddress


def is_taken(email: str) -> bool:
    """Say whether an account has confirmed this address."""
    return bool(EmailAddress.objects.filter(email__iexact=email, verified=True).exists())


def has_confirmed(member: Member) -> bool:
    """Say whether the member has a confirmed address, which signing in needs."""
    return bool(EmailAddress.objects.filter(user=member, verified=True).exists())


def confirm(member: Member, email: str, *, is_proven: bool) -> None:
    """Let the member sign in with this address. Only a proven one counts for a verified domain."""
    address, _is_new = EmailAddress.objects.get_or_create(user=member, email=email.lower())
    if not is_proven and not address.verified:
        UnprovenAddress.objects.get_or_create(address=address)
    if is_proven:
        UnprovenAddress.objects.filter(address=address).delete()
    if address.set_verified():
        address.set_as_primary(conditional=True)
