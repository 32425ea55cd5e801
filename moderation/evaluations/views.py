from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from moderation import permissions
from moderation.evaluations import services
from moderation.evaluations.forms import EvaluationForm
from moderation.forms import clean_or_refuse
from moderation.models import Contribution
from moderation.views.access import MemberRequest, action, back, is_htmx


@action(permissions.can_contribute)
def evaluate(request: MemberRequest, pk: int) -> HttpResponse:
    contribution = get_object_or_404(Contribution, permissions.visible_to(request.user), pk=pk)
    value = clean_or_refuse(EvaluationForm(request.POST))["value"]
    services.evaluate(request.user, contribution, value)
    outcome = _("Evaluation removed.") if value is None else _("Evaluation saved.")
    summary = services.summary(request.user, contribution)
    if is_htmx(request):
        context = {
            "contribution": contribution,
            "evaluations": summary,
            "evaluation_outcome": outcome,
        }
        return render(request, "moderation/evaluations/_control.html", context)
    if value is not None and summary and summary.note:
        outcome = f"{outcome} {summary.note}"
    messages.success(request, outcome)
    return back(request, contribution.get_absolute_url())
