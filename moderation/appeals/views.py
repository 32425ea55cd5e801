from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from moderation.appeals import services
from moderation.appeals.cases import cases_for
from moderation.appeals.forms import AppealForm, VerdictForm
from moderation.appeals.panels import appeal_panel
from moderation.errors import NotAllowed, Refusal
from moderation.forms import clean_or_refuse
from moderation.models import Contribution
from moderation.models.appeals import Appeal, Verdict
from moderation.models.bans import Ban
from moderation.models.ledger import REASON_LENGTH
from moderation.permissions import can_contribute, can_moderate, is_member
from moderation.switched_off import is_switched_on
from moderation.views.access import MemberRequest, requires

PAGE_SIZE = 20


@requires(can_contribute)
def appeal_contribution(request: MemberRequest, pk: int) -> HttpResponse:
    return _file(request, get_object_or_404(request.user.contributions, is_switched_on(), pk=pk))


@requires(is_member)
def appeal_ban(request: MemberRequest, pk: int) -> HttpResponse:
    return _file(request, get_object_or_404(request.user.bans, pk=pk))


@requires(can_moderate)
def index(request: MemberRequest) -> HttpResponse:
    return _list(request)


@requires(can_moderate)
def decide(request: MemberRequest, pk: int) -> HttpResponse:
    # A refusal shows the list at this address, and a change of language comes back to it.
    if request.method != "POST":
        return redirect("appeals")
    appeal = get_object_or_404(Appeal, pk=pk)
    try:
        data = clean_or_refuse(VerdictForm(request.POST))
        grants = data["verdict"] == Verdict.GRANTED
        services.decide(
            request.user, appeal, grants=grants, reason=data["reason"], round=data["round"]
        )
    except NotAllowed:
        raise
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return _list(request, refused=appeal, typed=request.POST.get("reason", ""))
    if grants:
        messages.success(request, _("The appeal is granted, and the decision is overturned."))
    else:
        messages.success(request, _("The appeal is denied, and the decision stands."))
    return redirect("appeals")


def _list(request: MemberRequest, **failure: object) -> HttpResponse:
    page = Paginator(services.waiting(request.user), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"page": page, "cases": cases_for(request.user, page), "limit": REASON_LENGTH}
    return render(request, "moderation/appeals/index.html", context | failure)


def _file(request: MemberRequest, subject: Contribution | Ban) -> HttpResponse:
    form = AppealForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            appeal = services.file(request.user, subject, form.cleaned_data["statement"])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Your appeal is sent. You will be told the outcome."))
            return redirect(appeal)
    context: dict[str, object] = {"form": form, **appeal_panel(request.user, subject)}
    context["ban" if isinstance(subject, Ban) else "contribution"] = subject
    return render(request, "moderation/appeals/file.html", context)
