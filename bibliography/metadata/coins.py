"""COinS: a work as an OpenURL context object (Z39.88-2004), which link resolvers also read."""

from collections.abc import Iterator
from urllib.parse import quote

from bibliography.formats import Record, names
from bibliography.metadata import values, zotero

# Every work on a list carries one, and some papers have thousands of authors.
MAX_NAMES = 30

# CSL type: OpenURL's format and genre. Any other is described in Dublin Core.
SHAPES = {
    "article-journal": ("journal", "article"),
    "review": ("journal", "article"),
    "review-book": ("journal", "article"),
    "book": ("book", "book"),
    "classic": ("book", "book"),
    "report": ("book", "report"),
    "chapter": ("book", "bookitem"),
    "paper-conference": ("book", "proceeding"),
    "thesis": ("dissertation", ""),
}
FIELDS = {
    "journal": {"volume": "volume", "issue": "issue", "pages": "page", "issn": "ISSN"},
    "book": {
        "pub": "publisher",
        "place": "publisher-place",
        "edition": "edition",
        "series": "collection-title",
        "pages": "page",
        "tpages": "number-of-pages",
        "isbn": "ISBN",
    },
    "dissertation": {"inst": "publisher", "degree": "genre", "tpages": "number-of-pages"},
    "dc": {"publisher": "publisher", "language": "language", "identifier": "URL"},
}


def context_object(record: Record) -> str:
    shape, genre = SHAPES.get(record["type"], ("dc", ""))
    pairs = [("ctx_ver", "Z39.88-2004"), ("rft_val_fmt", f"info:ofi/fmt:kev:mtx:{shape}")]
    if doi := record.get("DOI"):
        pairs.append(("rft_id", f"info:doi/{doi}"))
    pairs += [(f"rft.{key}", value) for key, value in _fields(record, shape, genre) if value]
    # `urlencode` would quote the keys too, and take twice as long.
    return "&".join(f"{key}={quote(value, safe='')}" for key, value in pairs)


def _fields(record: Record, shape: str, genre: str) -> Iterator[tuple[str, str]]:
    title, container = values.title(record), values.container(record)
    yield "genre", genre
    if shape == "dc":
        yield from (("type", zotero.item_type(record)), ("title", title), ("source", container))
    elif shape == "journal":
        yield from (("atitle", title), ("jtitle", container))
    elif genre in ("bookitem", "proceeding"):
        yield from (("atitle", title), ("btitle", container))
    else:
        yield "btitle" if shape == "book" else "title", title
    for name in record.get("author", [])[:MAX_NAMES]:
        key = "creator" if shape == "dc" else "aucorp" if "literal" in name else "au"
        yield key, names.inverted(name)
    yield "date", values.published(record)
    yield from ((key, values.text(record, field)) for key, field in FIELDS[shape].items())
