from collections.abc import Sequence

from django.contrib import auth, messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from moderation.accounts import addresses
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.invitations import mail, services
from moderation.invitations.forms import InvitedSignupForm, InvitePeopleForm
from moderation.models import Invitation, Member
from moderation.models.invitations import LINK_DAYS
from moderation.permissions import can_manage_site
from moderation.status.mail import is_set_up as can_send_mail
from moderation.views.access import MemberRequest, action, requires

PAGE_SIZE = 50


@never_cache
@requires(can_manage_site)
def index(request: MemberRequest) -> HttpResponse:
    if request.method != "POST":
        return _page(request)
    form = InvitePeopleForm(request.POST)
    if form.is_valid():
        try:
            sent = services.invite(
                request.user, **form.cleaned_data, site_url=mail.site_url(request)
            )
        except Refusal as refusal:
            form.add_error("emails", str(refusal))
        else:
            return _report(request, sent)
    return _page(request, form)


@never_cache
@action(can_manage_site)
def send_again(request: MemberRequest, pk: int) -> HttpResponse:
    site_url, seen = mail.site_url(request), request.POST.get("seen")
    try:
        sent = services.send_again(request.user, _stored(pk), site_url=site_url, seen=seen)
    except Conflict as conflict:
        # After a reload the referrer is this address, which takes no GET.
        messages.error(request, str(conflict))
        return redirect("invitations")
    return _report(request, [sent])


@action(can_manage_site)
def revoke(request: MemberRequest, pk: int) -> HttpResponse:
    services.revoke(request.user, _stored(pk))
    messages.success(request, _("The invitation is revoked, and its address is forgotten."))
    return redirect("invitations")


@never_cache
@sensitive_post_parameters()
def answer(request: HttpRequest, secret: str) -> HttpResponse:
    """Show an invitation to whoever holds its link. Only a POST accepts it."""
    try:
        invitation = services.find(secret)
        if isinstance(request.user, Member):
            return _accept(request, request.user, invitation, secret)
        return _sign_up(request, invitation, secret)
    except Refusal as refusal:
        context = {"reason": refusal, "is_dead": isinstance(refusal, NotAllowed)}
        return render(request, "moderation/invitations/refused.html", context, status=403)


def _accept(
    request: HttpRequest, member: Member, invitation: Invitation, secret: str
) -> HttpResponse:
    services.check_can_accept(member, invitation)
    if request.method != "POST":
        return render(request, "moderation/invitations/answer.html", {"invitation": invitation})
    services.accept(secret, member)
    return _welcome(request, member)


def _sign_up(request: HttpRequest, invitation: Invitation, secret: str) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    form = InvitedSignupForm(data, invitation=invitation)
    if not form.is_valid():
        has_account = addresses.is_taken(invitation.address)
        context = {"invitation": invitation, "form": form, "has_account": has_account}
        return render(request, "moderation/invitations/answer.html", context)
    member = services.sign_up(secret, lambda: form.save(request))
    auth.login(request, member)
    return _welcome(request, member)


def _welcome(request: HttpRequest, member: Member) -> HttpResponse:
    with translation.override(member.language or translation.get_language()):
        message = _("You have accepted the invitation. Your role: %(role)s.")
        messages.success(request, message % {"role": member.get_role_display()})
    return redirect("home")


def _stored(pk: int) -> Invitation:
    if invitation := Invitation.objects.filter(pk=pk).first():
        return invitation
    raise Conflict(_("This invitation has been accepted or revoked."))


def _report(request: HttpRequest, sent: Sequence[services.Sent]) -> HttpResponse:
    if sent[0].link:
        # No redirect follows, since the links would have to wait in the session.
        return _page(request, to_pass_on=sent)
    message = ngettext(
        "%(count)d invitation is on its way.", "%(count)d invitations are on their way.", len(sent)
    )
    messages.success(request, message % {"count": len(sent)})
    return redirect("invitations")


def _page(
    request: HttpRequest,
    form: InvitePeopleForm | None = None,
    to_pass_on: Sequence[services.Sent] = (),
) -> HttpResponse:
    page = Paginator(services.listed(), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "form": form or InvitePeopleForm(initial={"language": translation.get_language()}),
        "to_pass_on": to_pass_on,
        "can_send_mail": can_send_mail(),
        "link_days": LINK_DAYS,
        "page": page,
        "rows": [(invitation, services.state(invitation)) for invitation in page],
    }
    return render(request, "moderation/invitations/index.html", context)
