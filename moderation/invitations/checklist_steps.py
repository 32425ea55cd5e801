"""This feature's step in the owners' checklist."""

from django.utils.translation import gettext_lazy as _

from moderation.checklist.steps import Step, register
from moderation.invitations.services import anyone_invited_or_appointed

register(
    Step(
        "invite",
        50,
        _("Invite a colleague"),
        _("With a second moderator, the queue does not wait for you alone."),
        "invitations",
        anyone_invited_or_appointed,
    )
)
