from allauth.account.decorators import reauthentication_required
from django.contrib import auth, messages
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from moderation.errors import Refusal
from moderation.models import Member
from moderation.owners import recovery, services
from moderation.owners.forms import NewOwnerForm, OwnershipForm
from moderation.permissions import can_manage_site
from moderation.views.access import MemberRequest, requires


@requires(can_manage_site)
@reauthentication_required  # type: ignore[untyped-decorator]
def add(request: MemberRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Member, pk=pk)
    form = NewOwnerForm(request.POST if request.method == "POST" else None, member=member)
    if form.is_valid():
        change = services.hand_over if form.cleaned_data["hands_over"] else services.share
        try:
            change(request.user, member)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("%(name)s is now an owner.") % {"name": member})
            return redirect(member)
    return render(request, "moderation/owners/add.html", {"form": form, "member": member})


@requires(can_manage_site)
@reauthentication_required  # type: ignore[untyped-decorator]
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Member, pk=pk)
    form = OwnershipForm(request.POST if request.method == "POST" else None, member=member)
    if form.is_valid():
        try:
            services.end(request.user, member)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("%(name)s is no longer an owner.") % {"name": member})
            return redirect(member)
    return render(request, "moderation/owners/remove.html", {"form": form, "member": member})


@never_cache
@sensitive_post_parameters()
def recover(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    try:
        owner = recovery.owner_for(pk, token)
        form = SetPasswordForm(owner, request.POST if request.method == "POST" else None)
        if not form.is_valid():
            return render(request, "moderation/owners/recover.html", {"form": form, "owner": owner})
        owner = recovery.recover(owner, token, form.cleaned_data["new_password1"])
    except Refusal as refusal:
        return render(request, "moderation/owners/recover.html", {"reason": refusal}, status=403)
    auth.login(request, owner)
    messages.success(request, _("Your new password is set, and you are signed in."))
    return redirect("manage")
