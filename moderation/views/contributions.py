"""A member's own contributions, and the story of each."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from moderation import ledger, permissions, voting
from moderation.appeals.panels import appeal_panel
from moderation.bans import services as bans
from moderation.evaluations import services as evaluations
from moderation.models import Contribution, State
from moderation.permissions import is_member
from moderation.queue import receipts
from moderation.queue.items import items_for
from moderation.queue.timeline import timeline
from moderation.reports import services as reports
from moderation.switched_off import is_switched_on
from moderation.views.access import MemberRequest, action, back, requires

PAGE_SIZE = 25


@requires(is_member)
def mine(request: MemberRequest) -> HttpResponse:
    contributions = request.user.contributions.filter(is_switched_on())
    counts = dict(contributions.values_list("state").annotate(Count("pk")))
    state = request.GET.get("state")
    if state in State.values:
        contributions = contributions.filter(state=state)
    page = Paginator(contributions.order_by("-pk"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "items": items_for(request.user, page),
        "states": [(each, counts[each]) for each in State if each in counts],
        "state": state if state in State.values else None,
        "is_being_restored": State.HIDDEN in counts and bans.is_being_restored(request.user),
    }
    return render(request, "moderation/my_contributions.html", context)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    contribution = _visible(request, pk)
    [item] = items_for(request.user, [contribution])
    context = {
        "item": item,
        "timeline": timeline(item),
        "receipt": receipts.take(request),
        "evaluations": evaluations.summary(request.user, contribution),
        "reportable": reports.reportable_ids(request.user, [contribution]),
        "restorable": reports.restorable_ids(request.user, [contribution]),
        **appeal_panel(request.user, contribution),
    }
    return render(request, "moderation/contribution.html", context)


@action(is_member)
def withdraw(request: MemberRequest, pk: int) -> HttpResponse:
    ledger.withdraw(request.user, _visible(request, pk))
    messages.success(request, _("Withdrawn."))
    return back(request, "my_contributions")


def announce(request: HttpRequest, contribution: Contribution) -> None:
    """Tell a member what became of what they have just contributed."""
    if contribution.is_pending:
        messages.success(request, " ".join([_("Thank you."), voting.status(contribution)]))
    elif Contribution.objects.public().contains(contribution):
        messages.success(request, _("Published."))
    else:
        messages.success(request, _("Saved, but it is not public. Its page says why."))


def _visible(request: HttpRequest, pk: int) -> Contribution:
    return get_object_or_404(Contribution, permissions.visible_to(request.user), pk=pk)
