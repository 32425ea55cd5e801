"""The six verbs. Each fills in the element that bears its name."""

from collections.abc import Callable
from email.utils import parseaddr
from xml.etree.ElementTree import Element, SubElement

from django.conf import settings
from django.db.models import Min
from django.urls import reverse
from django.utils import timezone

from bibliography.formats.safe_xml import add
from bibliography.models import Citation
from bibliography.oai.protocol import FORMATS, SECONDS, Format, ProtocolError, datestamp
from bibliography.oai.repository import items
from bibliography.oai.repository.arguments import TOKEN, Arguments
from bibliography.oai.repository.paging import PAGE_SIZE, ListPosition, bad_token
from escrutinio import licences
from escrutinio.costly import lanes
from escrutinio.models import SiteProfile

RIGHTS = "http://www.openarchives.org/OAI/2.0/rights/"


def answer(arguments: Arguments) -> Element:
    body = Element(arguments["verb"])
    _VERBS[body.tag](body, arguments)
    return body


def base_url() -> str:
    return f"{settings.SITE_URL}{reverse('oai')}"


def locate_schema(element: Element, namespace: str, schema: str) -> None:
    element.set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
    element.set("xsi:schemaLocation", f"{namespace} {schema}")


def _identify(body: Element, _arguments: Arguments) -> None:
    earliest = items.ever_public().aggregate(at=Min("updated_at"))["at"]
    address = parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    add(body, "repositoryName", SiteProfile.current().name)
    add(body, "baseURL", base_url())
    add(body, "protocolVersion", "2.0")
    # The schema wants a dot in the domain, which "localhost" lacks.
    add(body, "adminEmail", address if "." in address.partition("@")[2] else f"{address}.invalid")
    add(body, "earliestDatestamp", datestamp(earliest or timezone.now()))
    add(body, "deletedRecord", "persistent")
    add(body, "granularity", SECONDS)
    if licence := licences.chosen():
        manifest = _rights_container(SubElement(body, "description"), "rightsManifest")
        manifest.set("appliesTo", "http://www.openarchives.org/OAI/2.0/entity#metadata")
        SubElement(SubElement(manifest, "rights"), "rightsReference", ref=licence.url)


def _list_formats(body: Element, arguments: Arguments) -> None:
    if "identifier" in arguments and not items.named(arguments["identifier"]).is_public:
        raise ProtocolError("noMetadataFormats", "This record has been deleted.")
    for prefix, format in FORMATS.items():
        entry = SubElement(body, "metadataFormat")
        add(entry, "metadataPrefix", prefix)
        add(entry, "schema", format.schema)
        add(entry, "metadataNamespace", format.namespace)


def _list_sets(body: Element, arguments: Arguments) -> None:
    if TOKEN in arguments:
        raise bad_token()
    _require_sets()
    for spec, name in items.sets().items():
        entry = SubElement(body, "set")
        add(entry, "setSpec", spec)
        add(entry, "setName", name)


def _get_record(body: Element, arguments: Arguments) -> None:
    body.append(_record(items.named(arguments["identifier"]), _format(arguments)))


@lanes.thread_for("lists")
def _list(body: Element, arguments: Arguments) -> None:
    place = (
        ListPosition.of(arguments[TOKEN], body.tag)
        if TOKEN in arguments
        else ListPosition(arguments)
    )
    format, spec = _format(place.arguments), place.arguments.get("set", "")
    if spec:
        _require_sets()
    selected = items.selected(place.arguments)
    found = list(selected.filter(pk__gt=place.after)[: PAGE_SIZE + 1])
    if not found:
        raise ProtocolError("noRecordsMatch", "No record matches these arguments.")
    page, has_more = found[:PAGE_SIZE], len(found) > PAGE_SIZE
    for work in page:
        is_whole = body.tag == "ListRecords"
        body.append(_record(work, format, spec) if is_whole else _header(work, spec))
    if has_more and not place.sent:
        place = ListPosition(arguments, total=selected.count())
    if has_more or place.sent:
        size = max(place.total, place.sent + len(found))
        token = SubElement(body, TOKEN, cursor=str(place.sent), completeListSize=str(size))
        token.text = place.next_token(page[-1].pk) if has_more else ""


def _require_sets() -> None:
    if not items.ever_public().exists():
        raise ProtocolError("noSetHierarchy", "There are no sets until a work is published.")


def _format(arguments: Arguments) -> Format:
    if format := FORMATS.get(arguments["metadataPrefix"]):
        return format
    raise ProtocolError("cannotDisseminateFormat", f"The formats are {' and '.join(FORMATS)}.")


def _header(work: Citation, spec: str) -> Element:
    is_present = items.is_present(work, spec)
    header = Element("header", {} if is_present else {"status": "deleted"})
    add(header, "identifier", items.identifier(work))
    add(header, "datestamp", datestamp(work.updated_at))
    # A work that is out of sight may have been edited there.
    for each in work.sets if is_present else work.former_sets.split():
        add(header, "setSpec", each)
    return header


def _record(work: Citation, format: Format, spec: str = "") -> Element:
    record = Element("record")
    record.append(_header(work, spec))
    if items.is_present(work, spec):
        metadata = format.write(work.record, settings.SITE_URL + work.get_absolute_url())
        locate_schema(metadata, format.namespace, format.schema)
        SubElement(record, "metadata").append(metadata)
        # Not in the metadata, where dc:rights or accessCondition would be the work's own licence.
        if licence := licences.chosen():
            rights = _rights_container(SubElement(record, "about"), "rights")
            SubElement(rights, "rightsReference", ref=licence.url)
    return record


def _rights_container(parent: Element, tag: str) -> Element:
    """Add an element of the OAI's guidelines for rights, which speak of the metadata alone."""
    container = SubElement(parent, tag, xmlns=RIGHTS)
    locate_schema(container, RIGHTS, f"http://www.openarchives.org/OAI/2.0/{tag}.xsd")
    return container


_VERBS: dict[str, Callable[[Element, Arguments], None]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}
