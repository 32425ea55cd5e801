"""The things members are told of. An app declares its own, in a module imported at start-up."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ImproperlyConfigured
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from escrutinio.switches import Switch
from moderation.models import Batch, Contribution, Member, Notification
from moderation.models.ledger import SUMMARY_LENGTH

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# Its recipient has yet to hear of it.
UNSEEN = Q(read_at=None, mailed_at=None)

registry: dict[str, "Event"] = {}
# By route: notifications that lead to its address, or below it, wait while the feature is off.
switched_routes: dict[str, Switch] = {}


@dataclass(frozen=True, eq=False)
class Event:
    """A sort of notification.

    `message` is a lazily translated sentence, which may hold the names in `placeholders`. The name
    is stored with each notification, so it must never change.
    """

    name: str
    message: "StrOrPromise"

    def __post_init__(self) -> None:
        if registry.setdefault(self.name, self) is not self:
            raise ImproperlyConfigured(f"Two notification events are named {self.name!r}.")

    def send(
        self,
        recipients: Iterable[Member],
        *,
        actor: Member | None = None,
        subject: str = "",
        url: str,
        contribution: Contribution | None = None,
        details: Mapping[str, Any] | None = None,
    ) -> None:
        """Tell each recipient once, in the caller's transaction. `url` is a path on this site."""
        Notification.objects.bulk_create(
            Notification(
                recipient=recipient,
                event=self.name,
                actor=actor,
                subject=Truncator(subject).chars(SUMMARY_LENGTH),
                url=url,
                contribution=contribution,
                details=dict(details or {}),
            )
            for recipient in dict.fromkeys(recipients)
            if recipient.is_active and recipient != actor
        )

    def count_up(
        self, recipients: Iterable[Member], *, url: str, count: int = 1, batch: Batch | None = None
    ) -> None:
        """Add to each recipient's notification of this, or start one if theirs was read or mailed.

        So a run of like events is one notification. `batch` keeps each import's run apart.
        """
        # In one order, so that two senders cannot each hold a row that the other needs.
        for recipient in sorted(set(recipients), key=lambda member: member.pk):
            run = {"recipient": recipient, "event": self.name, "batch": batch}
            unseen = newest(Notification.objects.filter(UNSEEN, **run))
            is_added = unseen.update(count=F("count") + count, created_at=timezone.now())
            if recipient.is_active and not is_added:
                subject = batch.label if batch else ""
                Notification.objects.create(**run, subject=subject, count=count, url=url)

    def sentence(self, notification: Notification) -> str:
        """Put one of this event's notifications into plain text, in the active language."""
        return self.message % placeholders(notification)


def newest(notifications: QuerySet[Notification]) -> QuerySet[Notification]:
    """Narrow notifications to the last one made, in a queryset that can still update or delete."""
    return notifications.filter(pk__in=notifications.order_by("-pk").values("pk")[:1])


def placeholders(notification: Notification) -> dict[str, object]:
    """Return the values that any event's message may name."""
    return {
        "actor": isolate_direction(str(notification.actor or _("The site’s editors"))),
        "subject": isolate_direction(notification.subject),
        "count": notification.count,
    }


def reason_given(notification: Notification) -> str:
    """Return a sentence to append, quoting the "reason" among its details, or "" without one."""
    if reason := notification.details.get("reason"):
        return " " + _("The reason given: “%(reason)s”") % {"reason": isolate_direction(reason)}
    return ""


def isolate_direction(text: str) -> str:
    """Put text on one line, unable to reorder a sentence that runs in the other direction."""
    return f"\N{FIRST STRONG ISOLATE}{' '.join(text.split())}\N{POP DIRECTIONAL ISOLATE}"
