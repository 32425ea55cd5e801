from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from moderation import voting
from moderation.errors import NotAllowed, Refusal
from moderation.models import Contribution, Member, State
from moderation.permissions import can_contribute, can_moderate, visible_to
from moderation.queue.items import items_for
from moderation.reports import services
from moderation.reports.forms import ReportForm
from moderation.switched_off import is_switched_on
from moderation.views.access import MemberRequest, action, back, requires

PAGE_SIZE = 25


@requires(can_contribute)
def report_item(request: MemberRequest, pk: int) -> HttpResponse:
    return _report(
        request, get_object_or_404(Contribution.objects.public(), is_switched_on(), pk=pk)
    )


@requires(can_contribute)
def report_member(request: MemberRequest, pk: int) -> HttpResponse:
    return _report(request, get_object_or_404(Member, pk=pk))


@requires(can_moderate)
def hidden(request: MemberRequest) -> HttpResponse:
    page = Paginator(services.hidden().order_by("-pk"), PAGE_SIZE).get_page(request.GET.get("page"))
    items = items_for(request.user, page)
    restorable = services.restorable_ids(request.user, (item.contribution for item in items))
    context = {"page": page, "items": items, "restorable": restorable}
    return render(request, "moderation/reports/hidden.html", context)


@action(can_moderate)
def restore(request: MemberRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Contribution, visible_to(request.user), pk=pk)
    item = services.restore(request.user, item)
    if item.state == State.HIDDEN:
        messages.success(request, _("It will return when its author’s ban is lifted."))
    elif Contribution.objects.public().contains(item):
        messages.success(request, _("Restored."))
    else:
        messages.success(request, _("Restored, but it is not public. Its page says why."))
    return back(request, "hidden")


def _report(request: MemberRequest, subject: Contribution | Member) -> HttpResponse:
    form = ReportForm(request.POST if request.method == "POST" else None)
    try:
        services.check(request.user, subject)
        if form.is_valid():
            made = services.report(request.user, subject, **form.cleaned_data).contribution
            messages.success(request, _outcome(made, subject))
            return redirect(made)
    except NotAllowed:
        raise
    except Refusal as refusal:
        if not form.is_bound:
            messages.error(request, str(refusal))
            return redirect(subject)
        form.add_error(None, str(refusal))
    context = {"form": form, "subject": subject, "is_member": isinstance(subject, Member)}
    return render(request, "moderation/reports/report.html", context)


def _outcome(made: Contribution, subject: Contribution | Member) -> str:
    if made.is_pending:
        return " ".join([_("Thank you."), voting.status(made)])
    if isinstance(subject, Member):
        return _("The member is banned, and their work is hidden.")
    return _("It is now hidden.")
