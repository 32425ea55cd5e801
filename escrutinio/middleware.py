"""One set of settings for each request, and some of Django's answers, mended."""

from collections.abc import Callable
from contextlib import nullcontext
from http import HTTPStatus

from django.db import Error
from django.http import HttpRequest, HttpResponseBase, HttpResponseNotAllowed
from django.middleware.common import CommonMiddleware
from django.middleware.locale import LocaleMiddleware
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin

from escrutinio import stored_settings
from escrutinio.api.errors import PREFIX as API_PREFIX
from escrutinio.i18n.negotiation import language_for


class SettingsSnapshotMiddleware:
    """Gives a request one set of the site's settings, read when it first needs any."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        with stored_settings.snapshot():
            return self.get_response(request)


class LanguageMiddleware(LocaleMiddleware):
    """Chooses among the languages that the site offers, where Django would among all it has."""

    def process_request(self, request: HttpRequest) -> None:
        # The health check, and the page that tells of an outage, must do without the database.
        if request.path == reverse("healthz"):
            super().process_request(request)
            return
        is_for_api = request.path_info.startswith(API_PREFIX)
        try:
            with stored_settings.recent() if is_for_api else nullcontext():
                language = language_for(request)
        except Error:
            super().process_request(request)
        else:
            translation.activate(language)
            request.LANGUAGE_CODE = language


class SlashMiddleware(CommonMiddleware):
    """Adds a missing slash without losing the request's method.

    Django adds it with a 301, after which clients turn a POST into a GET.
    """

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        answer = super().process_response(request, response)
        if answer is not response and request.method not in ("GET", "HEAD"):
            answer.status_code = HTTPStatus.PERMANENT_REDIRECT
        return answer


class NotAllowedPageMiddleware(MiddlewareMixin):
    """Gives a page to a GET that is not allowed.

    Django's 405 is blank, and a browser's history can lead to where a form was sent.
    """

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if request.method == "GET" and isinstance(response, HttpResponseNotAllowed):
            response.content = render_to_string("405.html", request=request)
        return response
