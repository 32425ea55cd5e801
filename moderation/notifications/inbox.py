"""A member's notifications, as pages and mail read them."""

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from moderation import permissions
from moderation.models import Member, Notification
from moderation.notifications.events import registry, switched_routes
from moderation.switched_off import is_switched_on


def of(member: Member) -> QuerySet[Notification]:
    """List a member's notifications, newest first.

    Those about something that the member may no longer see are left out.
    """
    # The first term keeps a moderator's empty condition from vanishing in the "or" below.
    visible = Q(contribution__isnull=False) & permissions.visible_to(member, "contribution__")
    return (
        member.notifications.filter(Q(contribution=None) | visible, event__in=list(registry))
        .filter(_leads_to_what_is_on())
        .select_related("actor")
        .order_by("-created_at", "-pk")
    )


def unread(member: Member) -> QuerySet[Notification]:
    return of(member).filter(read_at=None)


def mark_read(notifications: QuerySet[Notification]) -> None:
    """Mark them read, but for those of a feature that is off, which nobody can have seen."""
    shown = notifications.filter(is_switched_on("contribution__"), _leads_to_what_is_on())
    shown.filter(read_at=None).update(read_at=timezone.now())


def sentence(notification: Notification) -> str:
    """Word a notification as plain text in the active language."""
    return registry[notification.event].sentence(notification)


def _leads_to_what_is_on() -> Q:
    off = [route for route, switch in switched_routes.items() if not switch.is_on]
    return Q(*(~Q(url__startswith=reverse(route)) for route in off))
