"""The values that readers and writers exchange with the rest of the site."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from escrutinio.deprecation import keep_old_names

from .messages import gettext as _

MAX_FILE_BYTES = 100 * 1024 * 1024
MAX_RECORDS = 200_000

Record = dict[str, Any]
"""One CSL-JSON item. Source fields that CSL has no place for are under "custom"."""


class FormatError(ValueError):
    """A whole file cannot be read. The message names the file and the cause."""


class RecordError(ValueError):
    """One record cannot be stored. The message names the cause."""


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)


@dataclass(frozen=True)
class SheetRow:
    """What a spreadsheet's row says beside its record.

    A field is named by its CSL variable, or by "custom/" and its heading.
    """

    # The fields that the sheet has columns for.
    fields: Sequence[str]
    # Only for a row of our own export: which record it was written from, and its text by field.
    stamp: str = ""
    cells: Mapping[str, str] = field(default_factory=dict)


SHEET_ROW = "sheet row"
"""The member of a converted record by which a reader hands on its `SheetRow`."""


@dataclass(frozen=True)
class ParsedEntry:
    record: Record
    file: str
    line: int
    # What the importer should check in a record that was read nonetheless.
    warning: str = ""
    # False if the source gave no key, and the record's was made for it.
    has_own_key: bool = field(default=True, compare=False)
    row: SheetRow | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Failure:
    file: str
    line: int
    reason: str


@dataclass(frozen=True)
class Document:
    """A source as text, with every line ending a line feed."""

    name: str
    text: str = field(repr=False)


@dataclass(frozen=True)
class Found:
    """An entry that a reader has located. Converting it, the slow part, is left for later."""

    line: int
    convert: Callable[[], Record]
    # Lists the markup in titles and names that converting drops without understanding it.
    dropped: Callable[[], list[str]] = list
    # About the file as a whole. It joins the warning of the first entry from here that is read.
    remark: str = ""


Reader = Callable[[Sequence[Document]], list[list[Found]]]
"""Finds the entries of documents that belong together: one list for each document."""


@dataclass(frozen=True)
class Writer:
    name: str
    label: str
    extension: str
    media_type: str
    write: Callable[[Iterable[Record]], Iterator[str]]
    # One of `notices`, if the format has a place for a line about the whole file.
    add_notice: Callable[[Iterator[str], str], Iterator[str]] | None = None

    def write_with_notice(self, records: Iterable[Record], notice: str) -> Iterator[str]:
        """Write the records, under the notice if there is one and the format has room for it."""
        pieces = self.write(records)
        return self.add_notice(pieces, notice) if notice and self.add_notice else pieces


def check_count(file: str, count: int) -> None:
    if count > MAX_RECORDS:
        raise FormatError(
            _("%(file)s holds more than %(limit)s records. Split it into smaller files.")
            % {"file": file, "limit": f"{MAX_RECORDS:,}"}
        )


def too_long(limit: int) -> str:
    return _("The entry is longer than %(limit)s characters.") % {"limit": f"{limit:,}"}


def failed(line: int, reason: str) -> Found:
    """An entry that is already known to be unreadable."""

    def convert() -> Record:
        raise RecordError(reason)

    return Found(line, convert)


keep_old_names(__name__, Entry="ParsedEntry")
