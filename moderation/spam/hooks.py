from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.core import checks
from django.dispatch import receiver

from escrutinio.commands import SETTINGS_CHECKS
from escrutinio.jobs import enqueue
from moderation import limits
from moderation.accounts import personal_data
from moderation.accounts.parts import Part
from moderation.models import Contribution, State
from moderation.models.spam import LearnedFilter
from moderation.signals import evidence_changed, state_changed
from moderation.spam import holding, tasks  # noqa: F401 - `holding` declares its events

# One sitting at the queue makes one job.
LEARN_AFTER = timedelta(minutes=10)

personal_data.register(
    Part(
        "held_texts", "moderation.HeldText", "author", ("subject", "texts", "held_at"), erase=True
    ),
    Part("allowances", "moderation.Allowance", "member", ("action", "used", "at"), erase=True),
    Part("takedowns", "moderation.Takedown", "moderator", ("reason", "created_at"), erase=False),
)


@receiver(evidence_changed)
def learn_soon(**kwargs: Any) -> None:
    refused = Contribution.objects.filter(state__in=[State.REJECTED, State.HIDDEN])
    if refused.exists() or LearnedFilter.objects.exists():
        enqueue(tasks.learn, key="learn-spam", delay=LEARN_AFTER)


@receiver(state_changed)
def limit_reports(
    contributions: Sequence[Contribution], before: Mapping[int, str], **kwargs: Any
) -> None:
    for each in contributions:
        if not before and each.kind == "report" and each.author:
            limits.spend(each.author, "report")


@checks.register(SETTINGS_CHECKS)
def check_limits(**kwargs: Any) -> list[checks.CheckMessage]:
    return [
        checks.Error(f"ESCRUTINIO_LIMITS is not valid: {problem}", id="moderation.E002")
        for problem in limits.problems()
    ]
