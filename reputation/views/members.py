from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from bibliography.discovery import panels as discovery
from moderation import permissions
from moderation.bans import services as bans
from moderation.errors import Refusal
from moderation.forms import clean_or_refuse
from moderation.models import Member
from moderation.models.ledger import REASON_LENGTH
from moderation.views.access import MemberRequest, action
from reputation import breakdown, configuration, history, nominations, progress
from reputation.breakdown import wording_templates
from reputation.panels import member_assessments

NOMINEES_PER_PAGE = 25
STANDING_PER_PAGE = 25


class DeclineForm(forms.Form):
    reason = forms.CharField(required=False)


@require_safe
def member_page(request: HttpRequest, username: str) -> HttpResponse:
    member = get_object_or_404(Member, username=username)
    points = breakdown.of(member, request.GET.get("page"))
    policy = configuration.role_policy()
    context = {
        "member": member,
        "is_own": member == request.user,
        "is_owner": permissions.can_manage_site(member),
        "points": points,
        "policy": policy,
    }
    if member.is_active and not member.banned_at:
        context["follow"] = discovery.follow_button(request.user, member)
        context["orcid"] = member.orcid if request.user.is_authenticated else ""
    if member == request.user or permissions.can_moderate(request.user):
        context["is_being_restored"] = bans.is_being_restored(member)
    if not member.banned_at:
        context |= {
            "confirmed_works": discovery.confirmed_works_panel(member),
            "activity": discovery.member_activity_panel(member),
            "assessments": list(member_assessments(member)),
        }
    elif permissions.can_moderate(request.user):
        context["ban"] = member.bans.in_force().first()
        standing = Paginator(bans.left_standing(member), STANDING_PER_PAGE)
        context["left_standing"] = standing.get_page(request.GET.get("page"))
    if scoreboard := points.scoreboard:
        context |= {
            "progress": progress.to_next_role(member, points.score, scoreboard, policy),
            "chart": history.chart(member),
            "why_templates": wording_templates(scoreboard.backend, "_why.html"),
            "formula_templates": wording_templates(scoreboard.backend, "_formula.html"),
        }
    return render(request, "reputation/member.html", context)


@require_safe
@login_required
def nominee_list(request: HttpRequest) -> HttpResponse:
    _moderator(request)
    page = Paginator(nominations.nominees(), NOMINEES_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "policy": configuration.role_policy(),
        "wait_days": nominations.WAIT_AFTER_DECLINE.days,
        "reason_length": REASON_LENGTH,
    }
    return render(request, "reputation/nominees.html", context)


@require_POST
@login_required
def confirm_nominee(request: HttpRequest, pk: int) -> HttpResponse:
    moderator, nominee = _moderator(request), get_object_or_404(Member, pk=pk)
    try:
        nominations.confirm(moderator, nominee)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("%(name)s is now a moderator.") % {"name": nominee})
    return redirect("nominees")


@action(permissions.can_moderate)
def decline_nominee(request: MemberRequest, pk: int) -> HttpResponse:
    nominee = get_object_or_404(Member, pk=pk)
    reason = clean_or_refuse(DeclineForm(request.POST))["reason"]
    nominations.decline(request.user, nominee, reason=reason)
    messages.success(
        request, _("%(name)s stays a collaborator, and has been told.") % {"name": nominee}
    )
    return redirect("nominees")


def _moderator(request: HttpRequest) -> Member:
    if not permissions.can_moderate(request.user):
        raise PermissionDenied(_("Only moderators confirm a promotion."))
    return request.user
