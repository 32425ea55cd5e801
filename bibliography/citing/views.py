from collections.abc import Iterable
from functools import partial
from http import HTTPStatus
from itertools import islice
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import get_language
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

from bibliography import exports
from bibliography.citations import visible_citation_or_404
from bibliography.citing import references, styles
from bibliography.citing.documents import DOCUMENTS
from bibliography.citing.errors import CitingError, UnknownStyleError
from bibliography.citing.setting_forms import CitationStylesForm
from bibliography.formats import Record
from escrutinio.costly import lanes
from escrutinio.site_settings import site_settings
from moderation.site.views import settings_page
from moderation.views.access import is_htmx

_OWN_PARAMETERS = ("format", "style", "locale", "find", "annotations")


@require_safe
@vary_on_headers("HX-Request")
def cite(request: HttpRequest, pk: int) -> HttpResponse:
    citation = visible_citation_or_404(request.user, pk)
    context: dict[str, Any] = {"citation": citation}
    status = HTTPStatus.OK
    try:
        context["style"] = style = _style(request)
        context["reference"] = references.reference(citation.record, style, _language(request))
    except CitingError as error:
        context["error"], status = error, _status(error)
    if is_htmx(request):
        # htmx would discard an answer with an error's status, and the explanation with it.
        response = render(request, "bibliography/citing/_reference.html", context)
        if "error" in context:
            add_never_cache_headers(response)
        return response
    context |= _choices(request)
    return _page(request, "bibliography/citing/cite.html", context, status)


def send_export(request: HttpRequest, records: Iterable[Record], name: str) -> HttpResponseBase:
    """Send the records in the format that the request's `format` parameter names."""
    asked = request.GET.get("format", "")
    # "formatted" is the page on which to choose a style and one of the documents.
    if asked == "formatted" or asked in DOCUMENTS:
        return bibliography(request, records, name)
    return exports.as_file(records, asked, name)


def bibliography(request: HttpRequest, records: Iterable[Record], name: str) -> HttpResponseBase:
    """Send the file that the request asks for, or else the page on which to ask."""
    works = list(islice(records, references.MAX_WORKS + 1))
    annotated = request.GET.get("annotations") in ("true", "1")
    context = _choices(request) | {
        "annotated": annotated,
        "has_annotations": any("annote" in record for record in works),
        "count": len(works),
        "limit": references.MAX_WORKS,
        "kept": [
            (key, value)
            for key, values in request.GET.lists()
            for value in values
            if key not in _OWN_PARAMETERS
        ],
    }
    status = HTTPStatus.OK
    document = DOCUMENTS.get(request.GET["format"])
    if document and len(works) > references.MAX_WORKS:
        status = HTTPStatus.BAD_REQUEST
    elif document:
        try:
            style, language = _style(request), _language(request)
            formatted = references.bibliography(works, style, language, annotated=annotated)
        except CitingError as error:
            context["error"], status = error, _status(error)
        else:
            return document.as_download(formatted, name)
    return _page(request, "bibliography/citing/bibliography.html", context, status)


def manage_styles(request: HttpRequest) -> HttpResponseBase:
    form_class = partial(CitationStylesForm, words=request.GET.get("q", ""))
    return settings_page(request, form_class, "bibliography/citing/manage.html")


def _page(
    request: HttpRequest, template: str, context: dict[str, Any], status: HTTPStatus
) -> HttpResponse:
    response = render(request, template, context, status=status)
    if status == HTTPStatus.SERVICE_UNAVAILABLE:
        response["Retry-After"] = lanes.RETRY_AFTER_SECONDS
    return response


def _style(request: HttpRequest) -> styles.Style:
    return styles.get(request.GET.get("style") or site_settings.default_citation_style)


def _language(request: HttpRequest) -> str:
    asked = request.GET.get("locale", "")
    return asked if asked in dict(site_settings.languages) else get_language()


def _status(error: CitingError) -> HTTPStatus:
    is_bad_input = isinstance(error, UnknownStyleError)
    return HTTPStatus.BAD_REQUEST if is_bad_input else HTTPStatus.SERVICE_UNAVAILABLE


def _choices(request: HttpRequest) -> dict[str, Any]:
    try:
        chosen = _style(request)
    except UnknownStyleError:
        chosen = styles.get(site_settings.default_citation_style)
    find = request.GET.get("find", "").strip()
    matches = styles.search(find)
    usual = {name: styles.get(name).title for name in site_settings.citation_styles}
    return {
        "chosen": chosen.name,
        "styles": (usual | {chosen.name: chosen.title} | matches).items(),
        "find": find,
        "max_find_length": styles.MAX_SEARCH_LENGTH,
        "nothing_found": find and not matches,
        "more_found": len(matches) == styles.MAX_MATCHES,
        "locale": _language(request),
        "locales": site_settings.languages,
    }
