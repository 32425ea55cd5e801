"""Screening usernames. While one is held, the member goes by a stand-in such as member-1f3a9c07."""

import re
from secrets import token_hex

from django.db import transaction
from django.utils.translation import gettext as _

from moderation.errors import NotAllowed
from moderation.models import Member
from moderation.permissions import can_contribute
from moderation.spam.holding import USERNAME

_STAND_IN = re.compile(r"member-[0-9a-f]{8}")


@transaction.atomic
def screen_new(member: Member) -> bool:
    """Screen the username that a member has just signed up with, and say whether it is held."""
    chosen, member.username = member.username, f"member-{token_hex(4)}"
    member.save(update_fields=["username"])
    return USERNAME.write(member, member, {"username": chosen})


def can_choose(member: Member) -> bool:
    """Say whether the member goes by a stand-in. Any other username stays, since links hold it."""
    return can_contribute(member) and _STAND_IN.fullmatch(member.username) is not None


def choose(member: Member, username: str) -> bool:
    """Replace a stand-in with a valid, free username, and say whether that is held in turn."""
    if not can_choose(member):
        raise NotAllowed(_("A username cannot be changed."))
    return USERNAME.write(member, member, {"username": username})


def held_notice(member: Member) -> str:
    message = _(
        "A moderator will read your username first. Until then you appear as %(name)s. "
        "Sign in with your email address."
    )
    return message % {"name": member.username}
