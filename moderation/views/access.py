"""How a view states who may use it, and how a refusal reaches the page."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from moderation.errors import NotAllowed, RateLimited, Refusal
from moderation.models import Member
from moderation.permissions import Permission, can_manage_site

View: TypeAlias = Callable[..., HttpResponseBase]


class MemberRequest(HttpRequest):
    """A request that `requires` has let through."""

    user: Member


def requires(permission: Permission) -> Callable[[View], View]:
    """Send strangers to sign in, and refuse members who lack the permission."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return sign_in_first(request)
            if not permission(request.user):
                # The refusal's usual words say that roles are earned, and ownership never is.
                if permission is can_manage_site:
                    raise PermissionDenied(_("Only an owner of the site can do this."))
                raise PermissionDenied
            try:
                return view(request, *args, **kwargs)
            except NotAllowed as refusal:
                raise PermissionDenied(str(refusal)) from refusal

        return guarded

    return decorate


def action(permission: Permission) -> Callable[[View], View]:
    """Decorate a view as a POST with no page of its own.

    A refusal becomes a message on the page it came from.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def answered(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            try:
                return view(request, *args, **kwargs)
            except (NotAllowed, RateLimited):
                raise
            except Refusal as refusal:
                messages.error(request, str(refusal))
                return back(request)

        return requires(permission)(require_POST(answered))

    return decorate


def back(request: HttpRequest, default: str = "home") -> HttpResponse:
    """Return to the page the form was on."""
    return _whole_page(request, redirect(origin(request) or default))


def origin(request: HttpRequest) -> str:
    """Give the address of the page the form was on, if it is one of this site's."""
    return _first_own(request, request.POST.get("next", ""), request.headers.get("Referer", ""))


def next_address(request: HttpRequest) -> str:
    """Give the address that a link or a form asks to go on to, if it is one of this site's."""
    return _first_own(request, request.POST.get("next", ""), request.GET.get("next", ""))


def _first_own(request: HttpRequest, *urls: str) -> str:
    for url in urls:
        # Not a bare word, which `redirect` would take for a route's name.
        is_address = url.startswith(("/", "http://", "https://")) and url.isprintable()
        if is_address and url_has_allowed_host_and_scheme(url, {request.get_host()}):
            return url
    return ""


def sign_in_first(request: HttpRequest) -> HttpResponse:
    # A POST cannot be repeated by a redirect, so come back to the page that made it.
    after = request.get_full_path() if request.method == "GET" else origin(request) or "/"
    return _whole_page(request, redirect_to_login(after))


def _whole_page(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """Keep htmx from swapping the page behind a redirect into a corner of this one."""
    return HttpResponseClientRedirect(response["Location"]) if is_htmx(request) else response


def is_htmx(request: HttpRequest) -> bool:
    return bool(getattr(request, "htmx", False))
