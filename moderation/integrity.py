"""The ledger's states against the causes for hiding."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q

from escrutinio.integrity import Finding, register
from moderation.ledger.hiding import RETURNS_TO
from moderation.models import Concealment, Contribution, State

SHOWING = (State.PENDING, State.APPROVED)


@register
def concealments() -> Iterator[Finding]:
    has_cause = Exists(Concealment.objects.in_force().filter(contribution=OuterRef("pk")))
    hidden = Contribution.objects.filter(state=State.HIDDEN)
    yield (
        "hidden-without-cause",
        "Contributions that are hidden with no cause in force, or no state to return to",
        hidden.filter(~Q(has_cause) | ~Q(state_when_shown__in=RETURNS_TO)),
    )
    yield (
        "shown-despite-cause",
        "Contributions that show although a cause for hiding them is in force",
        Contribution.objects.filter(has_cause, state__in=SHOWING),
    )
