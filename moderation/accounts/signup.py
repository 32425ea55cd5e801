"""Who may sign up. An invitation and the first owner's link let their holder in regardless."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from escrutinio.site_settings import site_settings


def is_open() -> bool:
    """Say whether anyone can sign up without an invitation."""
    return site_settings.signup != "invitation"


def domain_rule() -> str:
    """Say which addresses can sign up, or return "" if any can."""
    if site_settings.signup != "domains":
        return ""
    message = _(
        "Use an address in one of these domains, or ask the editors for an invitation: %(domains)s."
    )
    return message % {"domains": ", ".join(site_settings.signup_domains)}


def check_address(email: str) -> None:
    """Refuse an address that is neither in nor below a listed domain, if only those may sign up."""
    if site_settings.signup != "domains":
        return
    host = "." + email.rpartition("@")[2].lower()
    if not host.endswith(tuple(f".{domain.lower()}" for domain in site_settings.signup_domains)):
        raise ValidationError(_("This site does not take sign-ups from that address’s domain."))
