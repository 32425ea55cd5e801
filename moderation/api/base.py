"""What every endpoint shares."""

from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any, ClassVar, cast

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from escrutinio import licences
from escrutinio.api.errors import ApiProblem
from escrutinio.api.etags import conditional
from moderation import permissions
from moderation.api import idempotency
from moderation.errors import Conflict, NotAllowed, RateLimited, Refusal
from moderation.models import Contribution, Member
from moderation.models.tokens import Scope, Token
from moderation.permissions import Permission


class Endpoint(GenericAPIView):
    # Who may GET, and who may use the other methods. None means anyone.
    readers: ClassVar[Permission | None] = permissions.is_member
    writers: ClassVar[Permission | None] = permissions.can_contribute
    # What a token needs in order to write.
    scope: ClassVar[str] = Scope.CONTRIBUTE
    # Such a POST stores nothing of the member's, and must not wait inside a transaction.
    asks_an_outside_service: ClassVar[bool] = False

    @classmethod
    def requirements(cls, method: str) -> tuple[Permission | None, str]:
        """The permission that a method asks of the member, and the scope it asks of a token."""
        return (cls.readers, Scope.READ) if method in SAFE_METHODS else (cls.writers, cls.scope)

    @property
    def member(self) -> Member:
        """The signed-in member, where `readers` or `writers` keeps strangers out."""
        return cast(Member, self.request.user)

    def body(self, shape: type[Serializer]) -> dict[str, Any]:
        return _checked(shape(data=self.request.data))

    def query(self, shape: type[Serializer]) -> dict[str, Any]:
        return _checked(shape(data=self.request.query_params))

    def answer(self, found: object, status: int = HTTPStatus.OK) -> Response:
        return Response(self.get_serializer(found).data, status)

    def created(self, made: object) -> Response:
        return self.answer(made, HTTPStatus.CREATED)

    def done(self) -> Response:
        return Response(status=HTTPStatus.NO_CONTENT)

    def page_of(self, rows: Any, load: Callable[[Any], Iterable[object]] = list) -> Response:
        """Answer with one page of the rows.

        `load` completes the rows of the one page that was asked for.
        """
        shown = self.get_serializer(load(self.paginate_queryset(rows)), many=True)
        return self.get_paginated_response(shown.data)

    def visible(self, pk: int) -> Contribution:
        return get_object_or_404(Contribution, permissions.visible_to(self.request.user), pk=pk)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if (post := getattr(self, "post", None)) and not self.asks_an_outside_service:
            self.post = idempotency.once(post)
        response = super().dispatch(request, *args, **kwargs)
        is_public = request.method in SAFE_METHODS and self.requirements("GET")[0] is None
        if is_public and response.status_code == HTTPStatus.OK:
            licences.linked(response)
        return conditional(request, response)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        # First, so that the request counts against its member's allowance.
        super().initial(request, *args, **kwargs)
        if _lacks(request, self.requirements(str(request.method))[1]):
            # An open endpoint may show a member more than it shows the public.
            request.user = AnonymousUser()

    def check_permissions(self, request: Request) -> None:
        method = str(request.method)
        permission, scope = self.requirements(method)
        if method not in self.allowed_methods or permission is None:
            return
        if not permission(request.user):
            self.permission_denied(request)
        elif _lacks(request, scope):
            message = _("This token lacks the scope “%(scope)s”.") % {"scope": scope}
            self.permission_denied(request, message, "missing_scope")

    def handle_exception(self, exc: Exception) -> Response:
        return super().handle_exception(_problem(exc) if isinstance(exc, Refusal) else exc)


class ForOwners(Endpoint):
    """An endpoint for the site's owners. A token needs the scope `manage`, even to read."""

    @classmethod
    def requirements(cls, method: str) -> tuple[Permission | None, str]:
        return permissions.can_manage_site, Scope.MANAGE


def _lacks(request: Request, scope: str) -> bool:
    return isinstance(request.auth, Token) and scope not in request.auth.scopes


def _checked(given: Serializer) -> dict[str, Any]:
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


def _problem(refusal: Refusal) -> ApiProblem:
    match refusal:
        case NotAllowed():
            return ApiProblem(HTTPStatus.FORBIDDEN, "permission_denied", str(refusal))
        case Conflict():
            return ApiProblem(HTTPStatus.CONFLICT, "conflict", str(refusal))
        case RateLimited(retry_after=wait):
            return ApiProblem(HTTPStatus.TOO_MANY_REQUESTS, "rate_limited", str(refusal), wait=wait)
    return ApiProblem(HTTPStatus.BAD_REQUEST, "refused", str(refusal))
