from collections.abc import Callable
from http import HTTPStatus

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from moderation.errors import NotAllowed, Refusal
from moderation.permissions import can_manage_site
from moderation.site import settings, wording
from moderation.site.forms import SettingsForm
from moderation.views.access import MemberRequest, action, requires

CHANGES_A_PAGE = 20


@requires(can_manage_site)
def settings_page(
    request: MemberRequest,
    form_class: Callable[..., SettingsForm],
    template_name: str = "moderation/site/settings.html",
    extra_context: dict[str, object] | None = None,
) -> HttpResponse:
    """Show a form of settings, and save it or put its settings back to their defaults."""
    form = form_class(request.POST, request.FILES) if request.method == "POST" else form_class()
    is_reset = "reset" in request.POST
    if form.is_valid() or is_reset:
        try:
            entry = form.reset(request.user) if is_reset else form.save(request.user)
        except NotAllowed:
            raise
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            saved = _("Saved. The change is in force.")
            messages.success(request, saved if entry else _("Nothing was changed."))
            return redirect(request.path)
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    return render(request, template_name, {"form": form, **(extra_context or {})}, status=status)


@requires(can_manage_site)
def history(request: MemberRequest) -> HttpResponse:
    page = Paginator(settings.history(), CHANGES_A_PAGE).get_page(request.GET.get("page"))
    context = {"page": page, "changes": [wording.WordedChange(entry) for entry in page]}
    return render(request, "moderation/site/history.html", context)


@action(can_manage_site)
def revert(request: MemberRequest, pk: int) -> HttpResponse:
    change = get_object_or_404(settings.history(), pk=pk)
    settings.revert(request.user, change, overwrite="overwrite" in request.POST)
    messages.success(request, _("The settings are as they were before that change."))
    return redirect("settings_history")
