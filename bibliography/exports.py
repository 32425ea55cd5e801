"""Sends a list of works as a file, without holding it all in memory."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db.models import QuerySet
from django.http import (
    HttpResponse,
    HttpResponseBadRequest,
    HttpResponseBase,
    StreamingHttpResponse,
)
from django.utils import translation
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from bibliography.citing.documents import DOCUMENTS
from bibliography.citing.references import NOTE_FIELD, joined_with_note
from bibliography.formats import WRITERS, Record, Writer
from bibliography.models import Citation, GroupEntry, LibraryEntry
from bibliography.models.citations import public_in_order
from bibliography.search.service import EXPORT_CHUNK, Results
from escrutinio import licences
from escrutinio.batching import batched
from escrutinio.costly import downloads
from escrutinio.deprecation import keep_old_names

# So few works cost no more than a page of the API, and are never turned away.
FEW_WORKS = 100
# The formats that keep a reader's annotation apart from the note that citation styles print.
_WITH_ANNOTATIONS = ("bibtex", "biblatex", "ris", "csl-json")


@dataclass(frozen=True)
class Listing:
    """Records to export, with what is known of them before any is loaded."""

    records: Iterable[Record]
    count: int
    # Values that stand for the records, as `downloads.send` asks. Without them no file is kept.
    versions: Callable[[], Iterable[object]] | None = None

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return self.count


def listing_of_search(results: Results) -> Listing:
    return _listing_of(results.ids())


def listing_of_entries(
    entries: QuerySet[GroupEntry] | QuerySet[LibraryEntry], field: str = ""
) -> Listing:
    """List a group's or a library's records, each with its note added to `field`, if one is named.

    What may be private, a library or a note, gets no versions and so is never kept on disk.
    """
    if field or entries.model is not GroupEntry:
        return Listing(_records_of(entries.iterator(), field), entries.count())
    return _listing_of(list(entries.values_list("citation_id", flat=True)))


def notes_field(query: Mapping[str, Any]) -> str:
    """Name the field for members' notes, if a request's `notes` asks for them in its `format`."""
    if query.get("notes") not in (True, "true", "1"):
        return ""
    if query.get("format") in DOCUMENTS:
        return NOTE_FIELD
    return "annote" if query.get("format") in _WITH_ANNOTATIONS else "note"


def as_file(records: Iterable[Record], asked: str, name: str) -> HttpResponseBase:
    """Send the records as a download in the format asked for, or say which formats there are."""
    writer = WRITERS.get(asked)
    if writer is None:
        formats = ", ".join([*WRITERS, *DOCUMENTS])
        message = _("Choose one of these formats: %(formats)s.") % {"formats": formats}
        return HttpResponseBadRequest(message, content_type="text/plain; charset=utf-8")
    headers = {
        "Content-Type": f"{writer.media_type}; charset=utf-8",
        "Content-Disposition": content_disposition_header(True, f"{name}.{writer.extension}") or "",
        "X-Robots-Tag": "noindex",
    }
    return licences.linked(_sent(records, writer, headers))


def licence_notice() -> str:
    """State the licence for a data file: in English, so that every reader gets the same file."""
    with translation.override(None):
        return licences.statement()


def one_work(record: Record, writer: Writer) -> HttpResponse:
    """Answer with a file of one record."""
    content_type = f"{writer.media_type}; charset=utf-8"
    pieces = writer.write_with_notice([record], licence_notice())
    return licences.linked(HttpResponse(pieces, content_type=content_type))


def _sent(records: Iterable[Record], writer: Writer, headers: dict[str, str]) -> HttpResponseBase:
    notice = licence_notice()
    pieces = map(str.encode, writer.write_with_notice(records, notice))
    if isinstance(records, Sized) and len(records) <= FEW_WORKS:
        # In one piece, which the server takes without waiting for the client.
        return StreamingHttpResponse([b"".join(pieces)], headers=headers)
    if isinstance(records, Listing) and (versions := records.versions):
        return downloads.send(pieces, headers, lambda: chain([writer.name, notice], versions()))
    return downloads.send(pieces, headers)


def _listing_of(ids: Sequence[int]) -> Listing:
    """List these public works.

    Records and versions are read for the same ids, so a file never has a work that its key lacks.
    """
    records = (work.record for part in batched(ids, EXPORT_CHUNK) for work in public_in_order(part))
    return Listing(records, len(ids), lambda: _versions(ids))


def _versions(ids: Sequence[int]) -> Iterator[object]:
    """Yield a value for each work that changes for good when it is edited, hidden or restored."""
    for part in batched(ids, EXPORT_CHUNK):
        rows = Citation.objects.filter(pk__in=part).values_list("pk", "version", "updated_at")
        yield from map({row[0]: row for row in rows}.get, part)


def _records_of(entries: Iterable[GroupEntry | LibraryEntry], field: str) -> Iterator[Record]:
    """Yield a list's records, each with its entry's note added to `field`, if one is named."""
    for entry in entries:
        record = entry.citation.record
        if field == "annote" and field in record:
            record = record | {field: joined_with_note(record[field], entry.note)}
        elif field and entry.note:
            record = record | {field: "\n\n".join(filter(None, (record.get(field), entry.note)))}
        yield record


keep_old_names(__name__, stream="bibliography.citing.views:send_export")
