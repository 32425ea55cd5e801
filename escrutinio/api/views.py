"""How the API describes itself: an index, a schema and a reference."""

from contextlib import suppress
from functools import lru_cache
from threading import Lock
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import NoReverseMatch, get_resolver, get_script_prefix, resolve
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from escrutinio import stored_settings, switches
from escrutinio.api.etags import conditional
from escrutinio.costly import lanes
from escrutinio.site_settings import site_settings

# drf-spectacular keeps its working state on objects that threads share.
_generating = Lock()


class Description(APIView):
    schema = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return conditional(request, super().dispatch(request, *args, **kwargs))


class Index(Description):
    @stored_settings.recent()
    def get(self, request: Request) -> Response:
        """Every address that takes no id, by name, but for those of features that are off."""
        routes = get_resolver("escrutinio.api.urls").reverse_dict
        addresses = {}
        for name in sorted(key for key in routes if isinstance(key, str)):
            with suppress(NoReverseMatch):
                path = reverse(f"api:{name}")
                view = resolve("/" + path.removeprefix(get_script_prefix())).func
                if switches.all_on(switches.of_view(view)):
                    addresses[name] = request.build_absolute_uri(path)
        return Response(addresses)


class Schema(Description):
    def get(self, request: Request) -> Response:
        with lanes.thread_for("lists"), _generating:
            return Response(
                _schema(tuple(site_settings.languages), site_settings.default_citation_style)
            )


@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return render(request, "escrutinio/api/reference.html")


@lru_cache(1)
@translation.override("en")
def _schema(*settings_shown: object) -> Any:
    """Generate the schema, and keep it until one of the settings that it shows changes."""
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
