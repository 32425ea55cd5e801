"""Queueing the recomputes that no decision asks for: after new rules, and for a new member."""

import logging
from typing import Any

from django.utils import timezone

from moderation.models import Member
from reputation import configuration, tasks
from reputation.engine.evidence import Evidence, Members, Role
from reputation.models import Scoreboard

logger = logging.getLogger(__name__)


def recompute_if_rules_changed(**kwargs: Any) -> None:
    """Queue a recompute unless the stored scores were counted under this process's settings."""
    counted = Scoreboard.objects.values_list("rules_digest", flat=True).first()
    # A site that has only been started must stay empty, or `restore` would refuse it.
    if counted is None and not Member.objects.exists():
        return
    if counted != configuration.digest_in_force():
        tasks.queue_recompute()


def follow_settings(names: frozenset[str], **kwargs: Any) -> None:
    """Queue a recompute if the settings that were just changed make other rules."""
    if names.intersection(configuration.SETTINGS):
        recompute_if_rules_changed()


def score_new_member(created: bool, **kwargs: Any) -> None:
    """Queue a recompute for a member who has just joined, unless they start from 0 anyway."""
    if created and _newcomers_have_points():
        tasks.queue_recompute()


def _newcomers_have_points() -> bool:
    """Ask the backend about a site of two newcomers, one of them verified."""
    now = timezone.now().timestamp()
    members = Members.from_rows(
        ("id", "role", "role_since", "appointed", "banned", "verified"),
        [(1, Role.USER, now, False, False, False), (2, Role.USER, now, False, False, True)],
    )
    try:
        standing = configuration.standing_backend().standing(Evidence(members=members, now=now))
    except Exception:
        # A broken backend must not stop anyone from signing up.
        logger.exception("The standing backend cannot score a new member.")
        return True
    return bool(standing.scores.any())
