from typing import cast

from django.contrib import auth, messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET

from moderation import overwrites
from moderation.accounts import demo_links, first_moderator, profiles, usernames
from moderation.accounts.forms import FirstModeratorForm, UsernameForm
from moderation.errors import Refusal
from moderation.models import Member
from moderation.permissions import is_member
from moderation.spam import holding
from moderation.views.access import MemberRequest, requires


@login_required
def edit_profile(request: HttpRequest) -> HttpResponse:
    member = cast(Member, request.user)
    form = profiles.form_for(member, request.POST if request.method == "POST" else None)
    version = overwrites.opened_on(request, holding.PROFILE.latest(member, member))
    context = {"form": form, "text_version": version, "has_stand_in": usernames.can_choose(member)}
    if form.is_valid():
        try:
            profiles.save(form, version=version)
        except overwrites.NewerText as newer:
            context |= newer.context
        else:
            with translation.override(form.instance.language or translation.get_language()):
                messages.success(request, _("Your profile is saved."))
            return redirect("edit_profile")
    if holding.PROFILE.draft(member, member):
        messages.info(request, str(holding.NOTICE))
    return render(request, "moderation/accounts/profile.html", context)


@requires(is_member)
def choose_username(request: MemberRequest) -> HttpResponse:
    member = request.user
    if not usernames.can_choose(member):
        return redirect("edit_profile")
    held = holding.USERNAME.draft(member, member)
    form = UsernameForm(request.POST if request.method == "POST" else None, initial=held)
    if not form.is_valid():
        return render(request, "moderation/accounts/username.html", {"form": form, "held": held})
    if usernames.choose(member, form.cleaned_data["username"]):
        messages.info(request, usernames.held_notice(member))
    else:
        messages.success(request, _("Your username is saved."))
    return redirect("edit_profile")


@never_cache
@sensitive_post_parameters()
def create_first_moderator(request: HttpRequest, token: str) -> HttpResponse:
    form = FirstModeratorForm(request.POST if request.method == "POST" else None)
    try:
        first_moderator.check(token)
        if not form.is_valid():
            return render(request, "moderation/accounts/first_moderator.html", {"form": form})
        owner = first_moderator.claim(token, lambda: form.save(request))
    except Refusal as refusal:
        return _dead_link(request, refusal)
    auth.login(request, owner)
    messages.success(request, _("Your account is ready. You are this site's moderator."))
    return redirect("manage")


@never_cache
@require_GET
def demo_sign_in(request: HttpRequest, token: str) -> HttpResponse:
    try:
        member = demo_links.account_for(token)
    except Refusal as refusal:
        return _dead_link(request, refusal)
    auth.login(request, member)
    messages.success(request, _("You are signed in as %(name)s.") % {"name": member})
    return redirect("home")


def _dead_link(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    return render(request, "moderation/accounts/dead_link.html", {"reason": refusal}, status=403)
