"""Habits of the programs that scholars export from."""

import pytest

from bibliography.formats import Source, read
from bibliography.formats.names import parse_name


def only_record(text):
    [entry] = read([Source("export", text.encode())])
    return entry.record


@pytest.mark.parametrize(
    "export",
    [
        "@book{{a, title = {{Mills}}, file = {{{}}}}}",
        "TY  - BOOK\nTI  - Mills\nL1  - {}\nER  - \n",
        "%0 Book\n%T Mills\n%> {}\n",
        "Title,Author,File Attachments\nMills,Ana Sol,{}\n",
        '[{{"title": "Mills", "file": "{}"}}]',
    ],
)
def test_a_path_on_the_owners_disk_is_dropped_and_a_link_is_kept(export):
    assert "custom" not in only_record(export.format("/Users/ana/Zotero/mills.pdf"))
    link = "https://example.org/mills.pdf"
    assert list(only_record(export.format(link))["custom"].values()) == [link]


@pytest.mark.parametrize(
    "export", ["TY  - BOOK\nTI  - Mills\nN1  - {}\nER  - \n", "Title,Notes\nMills,{}\n"]
)
def test_zoteros_notes_become_text_and_other_notes_stay_as_written(export):
    note = "<div><p>Sails &amp; <b>stones</b></p><p>1 &lt; 2</p></div>"
    assert only_record(export.format(note))["note"] == "Sails & stones\n\n1 < 2"
    assert only_record(export.format("On the <p> element"))["note"] == "On the <p> element"


def test_a_conference_paper_is_in_its_proceedings_not_in_its_meeting():
    found = only_record("TY  - CONF\nTI  - Mills\nT2  - 5th Congress\nC3  - Acts\nER  - \n")
    assert (found["container-title"], found["event-title"]) == ("Acts", "5th Congress")


@pytest.mark.parametrize(
    "export",
    [
        "%0 Journal Article\n%T Mills\n%7 2015/02/01\n",
        "TY  - JOUR\nTI  - Mills\nET  - 2015/02/01\n",
    ],
)
def test_the_day_an_article_came_online_is_no_edition(export):
    found = only_record(export)
    assert "edition" not in found
    assert found["custom"] == {"epub-date": "2015/02/01"}


def test_mendeleys_untyped_article_with_degrees_in_its_title():
    found = only_record(r"@generic{a, title = {At 37$^\circ$C}, journal = {Mills}, volume = 3}")
    assert (found["type"], found["title"]) == ("article-journal", "At 37°C")


def test_a_spreadsheet_in_spanish():
    found = only_record("Autor;Título;Traductor;Tomo\nAna Sol y Luis Mar;Sal;Eva Paz y Luna;2\n")
    assert [name["family"] for name in found["author"]] == ["Sol", "Mar"]
    assert found["translator"] == [{"family": "Paz y Luna", "given": "Eva"}]
    assert found["volume"] == "2"


def test_a_double_surname_alone_is_no_given_name():
    assert parse_name("Ortega y Gasset") == {"family": "Ortega y Gasset"}


def test_a_date_that_a_spreadsheet_saved_as_its_count_of_days():
    assert only_record("Title,Date\nMills,38130\n")["issued"] == {"date-parts": [[2004, 5, 23]]}
