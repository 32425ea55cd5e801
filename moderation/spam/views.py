from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from moderation.errors import Conflict
from moderation.models.spam import Takedown
from moderation.permissions import can_moderate
from moderation.spam import holding, wording
from moderation.views.access import MemberRequest, action, back, requires

PAGE_SIZE = 25


@requires(can_moderate)
@require_safe
def held(request: MemberRequest) -> HttpResponse:
    page = Paginator(holding.waiting(), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [
            (each, holding.subjects[each.subject], wording.explain(each.reasons)) for each in page
        ],
        "takedowns": holding.takedowns(),
    }
    return render(request, "moderation/spam/held.html", context)


@action(can_moderate)
def decide(request: MemberRequest, pk: int, release: bool) -> HttpResponse:
    text = holding.waiting().filter(pk=pk).first()
    if text is None:
        raise Conflict(_("This text is no longer waiting."))
    holding.decide(request.user, text, release=release)
    messages.success(request, _("Published.") if release else _("The text is removed."))
    return back(request, "held")


@action(can_moderate)
def lift(request: MemberRequest, pk: int) -> HttpResponse:
    if takedown := Takedown.objects.filter(pk=pk).first():
        holding.lift(request.user, takedown)
    messages.success(request, _("Its owners may make it visible again."))
    return back(request, "held")
