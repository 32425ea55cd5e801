from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from moderation.checklist import steps
from moderation.checklist.steps import StepState
from moderation.errors import Refusal
from moderation.permissions import can_manage_site
from moderation.views.access import MemberRequest, action, requires

_MARKED = {
    StepState.DONE: gettext_lazy("“%(step)s” is done. You can change your mind at any time."),
    StepState.SET_ASIDE: gettext_lazy("“%(step)s” is set aside."),
    StepState.TO_DO: gettext_lazy("“%(step)s” is back on the list."),
}


@requires(can_manage_site)
def overview(request: MemberRequest) -> HttpResponse:
    return render(request, "moderation/checklist/overview.html", {"checklist": steps.checklist()})


@action(can_manage_site)
def mark(request: MemberRequest, name: str) -> HttpResponse:
    if name not in steps.registry:
        raise Http404
    if request.POST.get("state") not in _MARKED:
        raise Refusal(_("Use one of the step’s buttons."))
    step, state = steps.registry[name], StepState(request.POST["state"])
    steps.mark(step, state)
    messages.success(request, _MARKED[state] % {"step": step.title})
    return redirect("manage")
