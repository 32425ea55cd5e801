"""What becomes of the contributions of a feature that the site has turned off.

They keep their states, so bans, merges, points and the data download cover them as ever. They, and
the reports about them, are only left out of what people see and act on.
"""

from django.db.models import Q

from escrutinio.switches import Switch, is_off
from moderation import kinds
from moderation.errors import Refusal
from moderation.models import Contribution
from moderation.models.reports import Report


def is_switched_on(prefix: str = "") -> Q:
    """Build the condition that a contribution belongs to no feature that is off.

    It is empty while all are on. `prefix` leads to the contribution.
    """
    off = [kind.name for kind in kinds.registered() if is_off(kind.switch)]
    if not off:
        return Q()
    reports = Report.objects.filter(item__kind__in=off).values("contribution")
    return ~Q(**{f"{prefix}kind__in": off}) & ~Q(**{f"{prefix}pk__in": reports})


def require_on(switch: Switch | None) -> None:
    """Raise a `Refusal` if the feature is off."""
    if switch and not switch.is_on:
        raise Refusal(str(switch.reason))


def require_contribution_on(contribution: Contribution) -> None:
    """Raise a `Refusal` if a contribution, or what it is about, is of a feature that is off."""
    require_on(kinds.named(contribution.kind).switch)
    # Asked first, so that a site with everything on pays no query for the target.
    if is_switched_on() and contribution.is_confidential and contribution.target:
        require_on(kinds.named(contribution.target.kind).switch)
