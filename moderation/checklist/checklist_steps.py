"""The steps of the owners' checklist that concern the site itself and its members."""

from django.utils.translation import gettext_lazy as _

from escrutinio.models import SiteProfile
from moderation.checklist.steps import Step, register
from moderation.models import Member, Role


def _is_named() -> bool:
    return SiteProfile.current().name != SiteProfile().name


def _has_colleague() -> bool:
    members = Member.objects.filter(is_active=True, is_demo=False, banned_at=None)
    # The first is the owner.
    return members.exclude(role=Role.USER)[1:].exists()


register(
    Step(
        "name",
        10,
        _("Name the site"),
        _("Give it a name and a description, and a logo and a colour if you have them."),
        "manage_identity",
        _is_named,
    ),
    Step(
        "invite",
        50,
        _("Invite a colleague"),
        _("With a second moderator, the queue does not wait for you alone."),
        "admin:moderation_member_changelist",
        _has_colleague,
    ),
)
