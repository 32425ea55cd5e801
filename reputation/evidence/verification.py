"""Which members are known to be real scholars."""

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount

from escrutinio.site_settings import site_settings


def verified_members() -> set[int]:
    """Return the members with an ORCID iD, or a confirmed address in or below a listed domain."""
    found = set(SocialAccount.objects.filter(provider="orcid").values_list("user", flat=True))
    domains = [domain.lower() for domain in site_settings.verified_domains]
    if endings := tuple(mark + domain for domain in domains for mark in "@."):
        proven = EmailAddress.objects.filter(verified=True, unproven=None)
        addresses = proven.values_list("user", "email")
        found |= {member for member, address in addresses if address.lower().endswith(endings)}
    return found
