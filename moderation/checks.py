"""System checks of this app's settings."""

from typing import Any

from django.core import checks

from escrutinio import stored_settings
from escrutinio.site_settings import site_settings
from moderation import limits

POLICIES = ("quorum", "jury")


@stored_settings.ignored()
def check_policy(**kwargs: Any) -> list[checks.CheckMessage]:
    policy = site_settings.approval_policy
    if policy in POLICIES:
        return []
    return [
        checks.Error(
            f"ESCRUTINIO_APPROVAL_POLICY is {policy!r}, which is not a policy.",
            hint=f"Choose one of: {', '.join(POLICIES)}.",
            id="moderation.E001",
        )
    ]


@stored_settings.ignored()
def check_limits(**kwargs: Any) -> list[checks.CheckMessage]:
    return [
        checks.Error(f"ESCRUTINIO_LIMITS is not valid: {problem}", id="moderation.E002")
        for problem in limits.problems()
    ]
