"""The message that carries an invitation, and the address that its link begins with."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from escrutinio.mail import site_name
from moderation.models import Invitation


def site_url(request: HttpRequest) -> str:
    """Return a public site's own address, or else the one at which the inviter reached it."""
    if settings.SITE_URL.startswith("https://"):
        return str(settings.SITE_URL)
    return f"{request.scheme}://{request.get_host()}"


def send(invitation: Invitation, link: str) -> None:
    with translation.override(invitation.language):
        name = site_name()
        context = {"invitation": invitation, "link": link, "site_name": name}
        EmailMessage(
            subject=_("An invitation to %(site)s") % {"site": name},
            body=render_to_string("moderation/invitations/mail.txt", context),
            to=[invitation.address],
            headers={"Auto-Submitted": "auto-generated"},
        ).send()
