from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.core import checks
from django.dispatch import receiver

from escrutinio.commands import SETTINGS_CHECKS
from moderation import permissions
from moderation.accounts import personal_data
from moderation.accounts.parts import Part
from moderation.juries import seating
from moderation.models import Contribution
from moderation.signals import state_changed

POLICIES = ("quorum", "jury")

personal_data.register(
    Part(
        "jury_seats",
        "moderation.Seat",
        "juror",
        ("contribution", "summoned_at", "is_vacated"),
        erase=False,
    )
)


@receiver(state_changed)
def summon_juries(contributions: Sequence[Contribution], **kwargs: Any) -> None:
    if permissions.juries_decide():
        seating.summon([each for each in contributions if each.is_pending])


@checks.register(SETTINGS_CHECKS)
def check_policy(**kwargs: Any) -> list[checks.CheckMessage]:
    if settings.MODERATION_POLICY in POLICIES:
        return []
    return [
        checks.Error(
            f"ESCRUTINIO_APPROVAL_POLICY is {settings.MODERATION_POLICY!r}, which is not a policy.",
            hint=f"Choose one of: {', '.join(POLICIES)}.",
            id="moderation.E001",
        )
    ]
