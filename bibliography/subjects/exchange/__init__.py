"""The tree of subjects as a file: CSV, or SKOS in RDF/XML or Turtle."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from bibliography import subject_tree
from bibliography.formats import FormatError, Source
from bibliography.formats.decoding import decode
from bibliography.subject_tree import Tree
from bibliography.subjects.exchange import sheet, skos_reader, skos_writer, storing
from bibliography.subjects.exchange.storing import Outcome
from bibliography.tags.names import tidy
from escrutinio import licences
from escrutinio.costly import lanes
from escrutinio.spreadsheets import SpreadsheetError
from moderation.errors import Refusal
from moderation.models import Member

__all__ = ["WRITERS", "Outcome", "download", "export", "import_file", "import_upload"]

MAX_MEGABYTES = 10
MAX_BYTES = MAX_MEGABYTES * 2**20


class Writer(NamedTuple):
    label: str
    extension: str
    media_type: str
    write: Callable[[Tree], Iterator[str]]


WRITERS = {
    "csv": Writer("CSV", "csv", "text/csv", sheet.write),
    "skos": Writer("SKOS (RDF/XML)", "rdf", "application/rdf+xml", skos_writer.write_xml),
    "turtle": Writer("SKOS (Turtle)", "ttl", "text/turtle", skos_writer.write_turtle),
}


def import_file(moderator: Member | None, source: Source, *, dry_run: bool = False) -> Outcome:
    """Add a file's subjects to the tree and update those it knows, or refuse the whole file."""
    if len(source.data) > MAX_BYTES:
        message = _("A file of subjects can have at most %(limit)d MB.")
        raise Refusal(message % {"limit": MAX_MEGABYTES})
    try:
        document = decode(source)
        syntax = skos_reader.syntax_of(document.text)
        entries = skos_reader.read(document, syntax) if syntax else sheet.read(document)
    except (FormatError, SpreadsheetError) as error:
        raise Refusal(str(error)) from error
    if not entries:
        raise Refusal(_("%(file)s holds no subjects.") % {"file": source.name})
    return storing.store(moderator, entries, dry_run=dry_run)


def import_upload(moderator: Member, file: UploadedFile, *, dry_run: bool = False) -> Outcome:
    """Do as `import_file` does, within a request."""
    with lanes.thread_for("lists"):
        source = Source(tidy(file.name or ""), file.read(MAX_BYTES + 1))
        return import_file(moderator, source, dry_run=dry_run)


def export(format: str) -> bytes:
    return "".join(WRITERS[format].write(subject_tree.current())).encode()


def download(format: str) -> HttpResponse:
    writer = WRITERS[format]
    with lanes.thread_for("lists"):
        content = export(format)
    disposition = content_disposition_header(True, f"subjects.{writer.extension}") or ""
    headers = {"Content-Disposition": disposition, "X-Robots-Tag": "noindex"}
    content_type = f"{writer.media_type}; charset=utf-8"
    return licences.linked(HttpResponse(content, content_type, headers=headers))
