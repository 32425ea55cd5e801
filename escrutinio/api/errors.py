"""The one shape of every error under /api/, and the handlers that choose it or a page."""

import sys
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.core import exceptions as django
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from escrutinio.costly.lanes import BusyError
from escrutinio.deprecation import keep_old_names
from escrutinio.outages import is_outage
from escrutinio.switches import SwitchedOffError

PREFIX = "/api/"
RETRY_AFTER_SECONDS = 30


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="What went wrong, for programs. It is never translated.")
    detail = serializers.CharField(help_text="What went wrong, for people.")
    errors = serializers.DictField(  # type: ignore[assignment]
        child=serializers.ListField(child=serializers.CharField()),
        help_text="What is wrong with each field of the request, if anything.",
    )


class ApiProblem(exceptions.APIException):
    """An error for which REST framework has no class."""

    def __init__(self, status: int, code: str, detail: str, *, wait: int | None = None) -> None:
        super().__init__(detail, code)
        self.status_code = status
        # REST framework sends this as Retry-After.
        self.wait = wait


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    error = _from_django(error)
    response = views.exception_handler(error, context)
    if response is None or not isinstance(error, exceptions.APIException):
        return response
    if isinstance(error.detail, exceptions.ErrorDetail):
        response.data = _body(error.detail.code or error.default_code, error.detail)
        return response
    errors: dict[str, list[str]] = {}
    sentences = []
    for field, message in _flatten(error.detail):
        sentences.append(f"{field}: {message}" if field else message)
        if field:
            errors.setdefault(field, []).append(message)
    response.data = _body("invalid", " ".join(sentences), errors)
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_outage(exception):
        return _unavailable(request)
    excess = _excess(exception)
    if not request.path_info.startswith(PREFIX):
        if not excess:
            return defaults.bad_request(request, exception)
        # Without the request, whose fields cannot be read.
        page = render_to_string("too_much.html", {"excess": excess})
        return HttpResponse(page, status=HTTPStatus.BAD_REQUEST)
    body = _body("parse_error", excess or exceptions.ParseError.default_detail)
    return JsonResponse(body, status=HTTPStatus.BAD_REQUEST)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    is_off = isinstance(exception, SwitchedOffError)
    if not request.path_info.startswith(PREFIX):
        template = "switched_off.html" if is_off else defaults.ERROR_404_TEMPLATE_NAME
        return defaults.page_not_found(request, exception, template)
    if is_off:
        body = _body("switched_off", exception)
    else:
        body = _body("not_found", _("The API has no such address."))
    return JsonResponse(body, status=HTTPStatus.NOT_FOUND)


def server_error(request: HttpRequest) -> HttpResponse:
    if is_outage(sys.exception()):
        return _unavailable(request)
    if not request.path_info.startswith(PREFIX):
        return defaults.server_error(request)
    body = _body("server_error", exceptions.APIException.default_detail)
    return JsonResponse(body, status=HTTPStatus.INTERNAL_SERVER_ERROR)


def _unavailable(request: HttpRequest) -> HttpResponse:
    response: HttpResponse
    if request.path_info.startswith(PREFIX):
        detail = _("The site cannot use its database or disk just now. Try again in a minute.")
        response = JsonResponse(_body("unavailable", detail))
    else:
        response = HttpResponse(
            render_to_string("503.html", {"was_sent": request.method == "POST"})
        )
    response.status_code = HTTPStatus.SERVICE_UNAVAILABLE
    response["Retry-After"] = RETRY_AFTER_SECONDS
    return response


def _body(code: str, detail: object, errors: dict[str, list[str]] | None = None) -> dict[str, Any]:
    return {"code": code, "detail": str(detail), "errors": errors or {}}


def _excess(error: Exception) -> str:
    """Say which of Django's limits on a request was passed, if any."""
    match error:
        case django.RequestDataTooBig():
            message = _("The request is larger than %(limit)d MB.")
            return message % {"limit": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20}
        case django.TooManyFieldsSent():
            message = _("The request has more than %(limit)d fields or ticked boxes.")
            return message % {"limit": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS}
        case django.TooManyFilesSent():
            message = _("The request has more than %(limit)d files.")
            return message % {"limit": settings.DATA_UPLOAD_MAX_NUMBER_FILES}
    return ""


def _from_django(error: Exception) -> Exception:
    match error:
        case Http404():
            # Its own message would name a model, in English.
            return exceptions.NotFound()
        case django.PermissionDenied():
            return exceptions.PermissionDenied(str(error) or None)
        case django.ValidationError():
            return exceptions.ValidationError(serializers.as_serializer_error(error))
        case BusyError(retry_after=wait):
            return ApiProblem(HTTPStatus.SERVICE_UNAVAILABLE, "busy", str(error), wait=wait)
        case django.RequestDataTooBig():
            return ApiProblem(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "too_large", _excess(error))
    return error


def _flatten(detail: object, path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Each message, with the dotted path of its field."""
    if isinstance(detail, dict):
        for name, inner in detail.items():
            is_general = name in (api_settings.NON_FIELD_ERRORS_KEY, django.NON_FIELD_ERRORS)
            yield from _flatten(inner, path if is_general else (*path, str(name)))
    elif isinstance(detail, list):
        for place, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(place)))
    else:
        yield ".".join(path), str(detail)


keep_old_names(__name__, Problem="ApiProblem")
