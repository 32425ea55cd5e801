"""unAPI 1: a page names works by id, and a reference manager fetches each in a format it knows."""

from dataclasses import replace
from http import HTTPStatus
from xml.etree.ElementTree import Element, SubElement

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from bibliography import exports
from bibliography.formats import WRITERS
from bibliography.merging.redirects import public_work
from bibliography.metadata import zotero
from bibliography.metadata.documents import xml_response
from bibliography.models import Citation

FORMATS = WRITERS | {"mods": replace(WRITERS["mods"], write=zotero.write_mods)}


@require_safe
def unapi(request: HttpRequest) -> HttpResponse:
    if "id" not in request.GET:
        return xml_response(_formats())
    citation = _public(request.GET["id"])
    writer = FORMATS.get(request.GET.get("format", ""))
    if writer is None:
        status = HTTPStatus.MULTIPLE_CHOICES
        if "format" in request.GET:
            status = HTTPStatus.NOT_ACCEPTABLE
        return xml_response(_formats(id=str(citation.pk)), status=status)
    return exports.one_work(citation.record, writer)


def _public(identifier: str) -> Citation:
    try:
        pk = int(identifier)
    except ValueError:
        raise Http404 from None
    return public_work(pk)


def _formats(**attributes: str) -> Element:
    formats = Element("formats", attributes)
    for writer in FORMATS.values():
        SubElement(formats, "format", name=writer.name, type=writer.media_type)
    return formats
