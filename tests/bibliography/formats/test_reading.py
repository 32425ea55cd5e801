import json

import pytest

from bibliography.formats import (
    MAX_FILE_BYTES,
    MAX_RECORDS,
    WRITERS,
    Failure,
    FormatError,
    Source,
    read,
)
from bibliography.formats.records import clean

SPANISH = "La invención del país: María y el año de Cervantes’s “señor”"
RUSSIAN = "Хитроумный идальго Дон Кихот Ламанчский, перевод с испанского языка"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        *(
            (name, SPANISH)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman")
        ),
        ("cp1251", RUSSIAN),
        ("cp1251", "A study of the many translations of the novel. " * 30 + "Дон Кихот в России"),
    ],
)
def test_the_encoding_is_told_from_the_content(encoding, title, ending):
    data = f"Notes{ending}@book{{a,{ending}title = {{{title}}}}}".encode(encoding)
    [entry] = read([Source("wrong.json", data)])
    assert (entry.record["title"], entry.line) == (title, 2)


def test_a_stray_legacy_byte_does_not_spoil_utf8():
    data = "@book{a, title = {Año, día}}".encode() + "@book{b, title = {Café}}".encode("cp1252")
    assert [entry.record["title"] for entry in read([Source("a", data)])] == ["Año, día", "Café"]


@pytest.mark.parametrize(
    "text", ["@book{a, title = {Viaje del Parnaso}}", "TY  - BOOK\nTI  - Viaje del Parnaso\nER  -"]
)
def test_a_terminals_colours_are_left_out(text):
    coloured = "\x1b[32m" + text.replace("Parnaso", "\x1b[01;31m\x1b[KParnaso\x1b[m\x1b[K")
    [entry] = read([Source("a", coloured.encode())])
    assert entry.record["title"] == "Viaje del Parnaso"


@pytest.mark.parametrize(
    ("data", "format", "cause"),
    [
        (b"TY  - BOOK\nER  -", "wos", "mine looks like ris, not wos"),
        (b"<!doctype html><title>Sign in</title>", None, "mine is a web page"),
        (b"\xd0\xcf\x11\xe0", None, "mine is an old or protected Office file"),
        (b"%PDF-1.7", None, "mine looks like a PDF"),
        (b"PK\x03\x04", "bibtex", "mine is damaged, or is not an Excel workbook"),
        (b" \n", None, "mine is empty"),
        (b"Dear colleague", None, "mine holds no references"),
        (b"[]", "bibtex", "mine looks like csl-json, not bibtex"),
        (b"[]", "papyrus", "no format “papyrus”"),
    ],
)
def test_an_unreadable_file_is_refused_at_once(data, format, cause):
    with pytest.raises(FormatError, match=cause):
        read([Source("mine", data)], format)


def test_files_past_the_limits_are_refused():
    with pytest.raises(FormatError, match="big is larger than 100 MB"):
        read([Source("big", bytes(MAX_FILE_BYTES + 1))])
    with pytest.raises(FormatError, match="long holds more than 200,000"):
        read([Source("long", b"@book{a}\n" * (MAX_RECORDS + 1))])
    with pytest.raises(FormatError, match="more than 1,000 items that are not valid JSON"):
        read([Source("torn", b"[\n" + b"{x},\n" * 1001)])


@pytest.mark.parametrize("indent", [None, 2])
def test_a_damaged_json_item_costs_no_other(indent):
    items = [{"title": title, "author": [{"family": "Sol"}]} for title in "ABC"]
    text = json.dumps(items, indent=indent).replace('"B"', "B")
    first, failure, last = read([Source("a", text.encode())])
    assert (first.record["title"], last.record["title"]) == ("A", "C")
    assert failure == Failure(
        "a", 10 if indent else 1, "The item is not valid JSON: Expecting value."
    )


@pytest.mark.parametrize(
    "text",
    [
        '{"title": "A"}',
        '```json\n// Mine\n[{"title": "A"}]\n```',
        '{"items": [{"title": "A"}], "total": 1}',
        '{"total": 1, "items": [{"title": "A"}]}',
    ],
)
def test_json_may_be_one_item_or_a_wrapped_or_fenced_list(text):
    assert [entry.record["title"] for entry in read([Source("a", text.encode())])] == ["A"]


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    "quoted", ["@book{a, title = {B}}", "TY  - BOOK", "%0 Book", "PMID- 1", "title,author"]
)
def test_a_format_is_told_from_the_content_even_if_an_abstract_quotes_another(format, quoted):
    record = clean({"type": "book", "title": "A", "abstract": f"As in\n{quoted}\nand so on"})
    data = "".join(WRITERS[format].write([record])).encode()
    for stated in (None, format):
        assert [entry.record["title"] for entry in read([Source("a.txt", data)], stated)] == ["A"]


@pytest.mark.parametrize(
    "text",
    [
        "% Encoding: UTF-8\n\n@book{a,\n title = {A},\n keywords = {metadata, DOI, ISBN},\n}",
        "\n@book{a, title = {A}, abstract = {Da autor, título, lugar, editorial y año.}}",
        "% Sorted by author, title, year\n@book{a, title = {A}}",
        "Provider: Sample\n\nTY  - JOUR\nTI  - A\nAB  - By author, title, year, and so on.\nER  -",
        'My list\nTitle,Abstract\nA,"As in\n@book{a, title = {B}}"',
        "% read,Title,Year\n50,A,1605",
        '% read,Title,Abstract\n50,A,"see @book{a, title={B}}"',
        "My list\nsee @zotero{group}\nTitle,Year\nA,1605",
        pytest.param("x" * 120_000 + "\nTitle,Year\nA,1605", id="a header far down"),
    ],
)
def test_a_list_of_words_in_an_entry_or_a_comment_is_no_header_row(text):
    assert [entry.record["title"] for entry in read([Source("a", text.encode())])] == ["A"]


def test_files_of_different_formats_are_read_in_the_order_given():
    bibtex = b"@book{a, title = {A}}"
    reading = read([Source("1", bibtex), Source("2", b'[{"title": "B"}]'), Source("3", bibtex)])
    assert len(reading) == 3
    assert [entry.file for entry in reading] == ["1", "2", "3"]
