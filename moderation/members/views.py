from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from moderation.accounts import assignments
from moderation.errors import Refusal
from moderation.members import directory
from moderation.members.forms import AppointmentForm, MemberSearchForm
from moderation.models import Member
from moderation.permissions import can_contribute, can_manage_site
from moderation.views.access import MemberRequest, requires

PAGE_SIZE = 50


@requires(directory.can_find_members)
@require_safe
def index(request: MemberRequest) -> HttpResponse:
    form = MemberSearchForm(request.GET)
    if is_owner := can_manage_site(request.user):
        form.fields["q"].label = _("Name, username or address")
    found = directory.find(**form.cleaned_data, by_address=is_owner) if form.is_valid() else []
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"form": form, "page": page, "members": directory.load(list(page))}
    return render(request, "moderation/members/index.html", context)


@requires(can_manage_site)
def appoint(request: MemberRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Member, pk=pk, closed_at=None)
    data = request.POST if request.method == "POST" else None
    form = AppointmentForm(data, initial={"role": assignments.current(member)})
    if form.is_valid():
        choice, reason = form.cleaned_data["role"], form.cleaned_data["reason"]
        try:
            assignments.assign(member, choice, actor=request.user, reason=reason)
        except Refusal as refusal:
            form.add_error("role", str(refusal))
        else:
            if member.is_appointed:
                message = _("%(name)s is appointed. Their role: %(role)s.")
            else:
                message = _("The role of %(name)s follows their points from now on.")
            messages.success(request, message % {"name": member, "role": member.get_role_display()})
            return redirect(member)
    context = {
        "form": form,
        "member": member,
        "is_owner": can_manage_site(member),
        "can_own": can_contribute(member) and not member.is_demo,
    }
    return render(request, "moderation/members/appoint.html", context)
