from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from moderation import approval, permissions, voting
from reputation import configuration
from reputation.breakdown import wording_templates
from reputation.models import Scoreboard


@require_safe
def in_force(request: HttpRequest) -> HttpResponse:
    """Show the rules by which the site decides, scores and gives roles.

    The backends described are those that made the scores on show.
    """
    scoreboard = Scoreboard.objects.exclude(quality_backend="").first()
    shown = scoreboard or Scoreboard.of(
        configuration.standing_backend(), configuration.quality_backend()
    )
    context: dict[str, Any] = {
        "juries_decide": permissions.juries_decide(),
        "jury_size": approval.JURY_SIZE,
        "quorum": voting.quorum(),
        "policy": configuration.role_policy(),
        "scoreboard": scoreboard,
        "rules": shown,
        "is_outdated": scoreboard and scoreboard.rules_digest != configuration.digest_in_force(),
        "standing_templates": wording_templates(shown.backend, "_formula.html"),
        "quality_templates": wording_templates(shown.quality_backend, "_formula.html"),
    }
    return render(request, "reputation/rules.html", context)
