from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from moderation.permissions import can_manage_site
from moderation.views.access import MemberRequest, action, requires
from reputation.models import Trial
from reputation.trials import applying, services
from reputation.trials.forms import TrialForm


@requires(services.can_try_rules)
@require_http_methods(["GET", "HEAD", "POST"])
def new(request: MemberRequest) -> HttpResponse:
    form = TrialForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(services.start(request.user, form.trial()))
    return render(request, "reputation/trials/page.html", {"form": form})


@requires(services.can_try_rules)
@require_safe
def detail(request: MemberRequest, pk: int) -> HttpResponse:
    trial = services.with_failure(get_object_or_404(Trial, pk=pk))
    tried = {name: value for name, value in model_to_dict(trial).items() if value}
    context: dict[str, object] = {"trial": trial, "form": TrialForm(initial=tried)}
    if trial.outcome:
        context |= {
            "role_changes": services.role_changes(trial.outcome),
            "moves": services.moves(trial.outcome),
            "changed_fields": applying.changed_fields(trial),
            "prospect": applying.prospect(trial),
            "whom_to_ask": "" if can_manage_site(request.user) else applying.whom_to_ask(),
        }
    return render(request, "reputation/trials/page.html", context)


@action(can_manage_site)
def apply(request: MemberRequest, pk: int) -> HttpResponse:
    trial = get_object_or_404(Trial, pk=pk)
    applied = applying.apply(request.user, trial, overwrite="overwrite" in request.POST)
    messages.success(
        request, _("These rules are now in force. Points and scores will follow shortly.")
    )
    if applied.data_has_moved:
        messages.warning(request, applied.warnings[-1])
    return redirect("rules")
