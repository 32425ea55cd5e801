"""Tell a file's format from its content."""

import re
from collections.abc import Iterator

from . import csljson, endnote_xml, marcxml, mods, sheets, zotero_rdf
from .base import Document, FormatError, Reader
from .bibtex import reader as bibtex
from .bibtex.writer import ENCODING_LINE
from .messages import gettext as _
from .tagged import endnote, nbib, ris, wos

READERS: dict[str, Reader] = {
    "bibtex": bibtex.find,
    "biblatex": bibtex.find,
    "csl-json": csljson.find,
    "ris": ris.find,
    "endnote": endnote.find,
    "endnote-xml": endnote_xml.find,
    "nbib": nbib.find,
    "wos": wos.find,
    "mods": mods.find,
    "marcxml": marcxml.find,
    "zotero-rdf": zotero_rdf.find,
    "csv": sheets.find,
    "xlsx": sheets.find,
}

# How far into a file its first entry is looked for, before the whole of it is searched.
_HEAD = 100_000
_SIGNATURES = {
    "csl-json": re.compile(r'\A(?:\s*+(?:```|//|#).*+)*+\s*(?:\[\s*(?:[{"\]]|null)|\{\s*["}])'),
    "bibtex": re.compile(r"(?<!\w)@[A-Za-z]\w*\s*\{|^[ \t]*@[A-Za-z]\w*\s*\(", re.M),
    "ris": ris.SIGNATURE,
    "endnote": endnote.SIGNATURE,
    "nbib": nbib.SIGNATURE,
    "wos": wos.SIGNATURE,
}
_XML = {
    "zotero-rdf": zotero_rdf.recognises,
    "mods": mods.recognises,
    "marcxml": marcxml.recognises,
    "endnote-xml": endnote_xml.recognises,
}
# Our own export of no works, with or without its notice.
_EMPTY_BIBTEX = re.compile(rf"\s*+{ENCODING_LINE}\s*+(?:%.*+\s*+)?")
_MARKUP = re.compile(r"\s*<[?!\w]")


def reader_for(document: Document, format: str | None) -> Reader:
    """The reader of the format asked for, if the text can be in it, or else of the likeliest."""
    name, text = document.name, document.text
    if not text or text.isspace():
        raise FormatError(_("%(file)s is empty.") % {"file": name})
    detected = ""
    for candidate in _candidates(text):
        if not format or READERS[candidate] is READERS[format]:
            return READERS[candidate]
        detected = detected or candidate
    if detected:
        message = _("%(file)s looks like %(found)s, not %(format)s.")
    elif _MARKUP.match(text):
        message = _(
            "%(file)s is a web page, or XML other than MODS, MARCXML, EndNote XML and Zotero RDF. "
            "Export the references as BibTeX or RIS."
        )
    else:
        message = _(
            "%(file)s holds no references in a format that this site reads. "
            "Export them as BibTeX or RIS, or as a spreadsheet with a “Title” column."
        )
    raise FormatError(message % {"file": name, "found": detected, "format": format})


def _candidates(text: str) -> Iterator[str]:
    """The formats that the text may be in, likeliest first: an abstract may quote another."""
    yield from (name for name, recognises in _XML.items() if recognises(text))
    signed = _signed(text[:_HEAD])
    if header := sheets.header_line(text):
        yield from (name for start, name in signed if _outranks_header(text, start, header))
        yield "csv"
    yield from (name for _start, name in signed)
    if len(text) > _HEAD:
        yield from (name for _start, name in _signed(text))
    if _EMPTY_BIBTEX.fullmatch(text):
        yield "bibtex"


def _outranks_header(text: str, start: int, header: int) -> bool:
    """Say whether a format's first sign in the text counts for more than a header row.

    Words such as "author, title" look like a header row, even in an entry or a comment.
    """
    *above, beside = text[:start].split("\n")
    if not above:
        return True
    is_comment = text.split("\n", header)[header - 1].lstrip().startswith("%")
    return not beside.strip() and (is_comment or len(above) < header)


def _signed(text: str) -> list[tuple[int, str]]:
    matches = ((sign.search(text), name) for name, sign in _SIGNATURES.items())
    return sorted((match.start(), name) for match, name in matches if match)
