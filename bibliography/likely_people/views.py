from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from bibliography.likely_people import pairs, tasks
from bibliography.models import PersonPair
from moderation.errors import Conflict
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, action, back, requires

PAGE_SIZE = 20


@requires(can_moderate)
def index(request: MemberRequest) -> HttpResponse:
    page = Paginator(pairs.waiting(), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": pairs.explain(page),
        "dismissed_count": pairs.dismissed().count(),
        "is_scanning": tasks.is_scanning(),
    }
    return render(request, "bibliography/likely_people/index.html", context)


@requires(can_moderate)
def dismissed(request: MemberRequest) -> HttpResponse:
    page = Paginator(pairs.dismissed(), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "bibliography/likely_people/dismissed.html", {"page": page})


@action(can_moderate)
def scan(request: MemberRequest) -> HttpResponse:
    tasks.request_scan()
    messages.success(request, _("The scan has been started."))
    return back(request, "likely_people")


@action(can_moderate)
def dismiss(request: MemberRequest, pk: int) -> HttpResponse:
    pair = _listed(pk)
    pairs.dismiss(request.user, pair)
    message = _("%(first)s and %(second)s are marked as different people.")
    messages.success(request, message % {"first": pair.first, "second": pair.second})
    return back(request, "likely_people")


@action(can_moderate)
def restore(request: MemberRequest, pk: int) -> HttpResponse:
    pair = _listed(pk)
    pairs.restore(request.user, pair)
    message = _("%(first)s and %(second)s are no longer marked as different people.")
    messages.success(request, message % {"first": pair.first, "second": pair.second})
    return back(request, "likely_people")


def _listed(pk: int) -> PersonPair:
    pair = PersonPair.objects.filter(pk=pk).select_related("first", "second").first()
    if pair is None:
        raise Conflict(_("That pair is no longer listed."))
    return pair
