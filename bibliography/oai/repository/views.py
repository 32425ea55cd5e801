from xml.etree.ElementTree import Element, SubElement, tostring

from django.core.exceptions import BadRequest, SuspiciousOperation
from django.http import HttpRequest, HttpResponse, QueryDict
from django.http.multipartparser import MultiPartParserError
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from bibliography.formats.safe_xml import add
from bibliography.oai.protocol import ProtocolError, datestamp
from bibliography.oai.repository import arguments, verbs
from escrutinio import licences

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


# A POST only reads, and is answered alike whoever sends it.
@csrf_exempt
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def oai(request: HttpRequest) -> HttpResponse:
    root = Element("OAI-PMH", xmlns=NAMESPACE)
    verbs.locate_schema(root, NAMESPACE, f"{NAMESPACE}OAI-PMH.xsd")
    # Taken before anything is read, since harvesters next ask for what changed after it.
    add(root, "responseDate", datestamp(timezone.now()))
    echo = SubElement(root, "request")
    echo.text = verbs.base_url()
    try:
        echo.attrib = arguments.checked(_query(request))
        root.append(verbs.answer(echo.attrib))
    except ProtocolError as error:
        add(root, "error", str(error), code=error.code)
    response = HttpResponse(
        tostring(root, encoding="UTF-8", xml_declaration=True),
        content_type="text/xml; charset=utf-8",
        headers={"X-Robots-Tag": "noindex"},
    )
    return licences.linked(response)


def _query(request: HttpRequest) -> QueryDict:
    try:
        return request.POST if request.method == "POST" else request.GET
    except (BadRequest, MultiPartParserError, SuspiciousOperation):
        raise arguments.bad_argument_error(
            "The arguments are too many, too long or wrongly encoded."
        ) from None
