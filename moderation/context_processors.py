from functools import cache

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest

from moderation import permissions, voting
from moderation.appeals import services as appeals
from moderation.notifications import inbox
from moderation.spam import holding
from moderation.unsent.posts import UnsentForm


def queue(request: HttpRequest) -> dict[str, object]:
    # An error page can be rendered before the authentication middleware has run.
    visitor = getattr(request, "user", AnonymousUser())
    if not permissions.can_review_anything(visitor):
        return {}
    return {
        "can_review_anything": True,
        "can_review": permissions.can_review(visitor),
        "can_moderate": permissions.can_moderate(visitor),
        "queue_length": cache(voting.awaiting(visitor).count),
        # Counted only on the pages that show the moderators' tabs.
        "appeal_count": cache(lambda: appeals.waiting(visitor).count()),
        "held_count": cache(lambda: holding.waiting().count()),
    }


def own_account(request: HttpRequest) -> dict[str, object]:
    """Give every page the bell's count and the banner's ban, each fetched only if it is shown."""
    visitor = getattr(request, "user", AnonymousUser())
    if not permissions.is_member(visitor):
        return {}
    return {
        "can_manage_site": permissions.can_manage_site(visitor),
        "unread_count": cache(lambda: inbox.unread(visitor).count()),
        "own_ban": cache(lambda: visitor.bans.in_force().first()),
    }


def posted_form(request: HttpRequest) -> dict[str, object]:
    """Give a page that answers a form what was sent, for the language menu to carry along."""
    if request.method != "POST" or not permissions.is_member(
        getattr(request, "user", AnonymousUser())
    ):
        return {}
    return {"posted_form": cache(lambda: UnsentForm.of(request))}
