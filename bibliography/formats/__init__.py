"""Reading and writing bibliography files. Nothing here imports Django."""

from escrutinio.deprecation import keep_old_names

from . import csljson, endnote_xml, mods, sheets
from .base import (
    MAX_FILE_BYTES,
    MAX_RECORDS,
    Failure,
    FormatError,
    ParsedEntry,
    Record,
    Source,
    Writer,
)
from .bibtex.writer import write_biblatex, write_bibtex
from .detection import READERS
from .notices import in_bibtex, in_ris, in_xml
from .reading import Reading, read
from .tagged import ris_writer

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_RECORDS",
    "READERS",
    "WRITERS",
    "Failure",
    "FormatError",
    "ParsedEntry",
    "Reading",
    "Record",
    "Source",
    "Writer",
    "read",
]

WRITERS: dict[str, Writer] = {
    writer.name: writer
    for writer in (
        Writer("bibtex", "BibTeX", "bib", "application/x-bibtex", write_bibtex, in_bibtex),
        Writer("biblatex", "BibLaTeX", "bib", "application/x-bibtex", write_biblatex, in_bibtex),
        Writer(
            "ris", "RIS", "ris", "application/x-research-info-systems", ris_writer.write, in_ris
        ),
        Writer(
            "csl-json", "CSL-JSON", "json", "application/vnd.citationstyles.csl+json", csljson.write
        ),
        Writer("csv", "CSV", "csv", "text/csv", sheets.write),
        Writer("mods", "MODS", "xml", "application/mods+xml", mods.write, in_xml),
        Writer("endnote-xml", "EndNote XML", "xml", "application/xml", endnote_xml.write, in_xml),
    )
}


keep_old_names(__name__, Entry="ParsedEntry")
