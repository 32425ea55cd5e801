import json
import re
from io import BytesIO, StringIO
from zipfile import ZipFile

import bibtexparser
import feedparser
import pytest
import rispy
from django.core.management import call_command
from lxml import etree

from bibliography import exports, formats
from bibliography.citing.documents import DOCUMENTS
from escrutinio.costly import downloads, kept_files
from moderation.errors import Refusal
from moderation.invitations.forms import InvitedSignupForm
from moderation.models import Invitation
from moderation.site import settings as site
from tests import factories

pytestmark = pytest.mark.django_db

URL = "https://creativecommons.org/licenses/by/4.0/"
LINK = f'<{URL}>; rel="license"'
OAI = {
    "o": "http://www.openarchives.org/OAI/2.0/",
    "r": "http://www.openarchives.org/OAI/2.0/rights/",
}


@pytest.fixture
def work():
    return factories.citation(title="Viaje del Parnaso", by="Cervantes, Miguel de")


def choose(key="CC-BY-4.0"):
    site.change(None, {"licence": key})


def export(client, format):
    return client.get("/api/v1/citations/export/", {"format": format})


def imported(data):
    """A failure has no record, and so fails the test."""
    return [entry.record for entry in formats.read([formats.Source("export", data)])]


def test_none_is_presumed(client, work):
    for url in ("/", "/search/feed/", "/oai/?verb=Identify", "/api/v1/citations/"):
        response = client.get(url)
        assert response.status_code == 200
        assert "Link" not in response
        assert "creativecommons" not in response.text
    assert client.get("/api/v1/licence/").json()["chosen"] is None
    assert "not yet chosen a licence" in client.get("/accounts/signup/").text


def test_an_owner_chooses_one_and_sign_up_and_the_footer_state_it(client, client_for, owner):
    client_for(owner).post("/manage/licence/", {"licence": "CC-BY-4.0"})
    signup = client.get("/accounts/signup/").text
    assert '<a href="/pages/privacy/">privacy notice</a>' in signup
    assert 'published under <a href="/licence/">CC BY 4.0</a>' in signup
    assert "Records and contributions: CC BY 4.0" in signup
    assert URL in client.get("/licence/").text


def test_an_invitation_links_the_privacy_notice_and_the_licence(owner):
    choose()
    invited = InvitedSignupForm(invitation=Invitation(address="a@example.org", inviter=owner))
    assert re.findall('href="(.*?)"', str(invited)) == ["/pages/privacy/", "/licence/"]


def test_an_unknown_licence_is_refused_with_the_choices():
    with pytest.raises(Refusal, match="ODbL"):
        choose("WTFPL")


@pytest.mark.parametrize("format", formats.WRITERS)
def test_an_export_states_it_and_imports_as_it_did(client, settings, work, format):
    settings.SITE_URL = "https://xn--bibliografa-xcb.example"
    plain = export(client, format).getvalue()
    choose()
    response = export(client, format)
    data = response.getvalue()
    assert response["Link"].startswith(LINK)
    assert imported(data) == imported(plain) != []
    if format in ("csl-json", "csv"):
        assert data == plain
    else:
        assert data.count(URL.encode()) == 1
    if "xml" in formats.WRITERS[format].media_type:
        assert URL in etree.fromstring(data).getprevious().text


def test_other_programs_skip_the_statement(client, work):
    choose()
    library = bibtexparser.parse_string(export(client, "bibtex").getvalue().decode())
    assert (len(library.entries), library.failed_blocks) == (1, [])
    (entry,) = rispy.loads(export(client, "ris").getvalue().decode())
    assert URL not in str(entry)


def test_an_export_of_nothing_is_as_empty_as_before(client):
    choose()
    assert imported(export(client, "bibtex").getvalue()) == []
    assert export(client, "ris").getvalue() == b""


@pytest.mark.parametrize("format", DOCUMENTS)
def test_a_formatted_bibliography_ends_with_it(format):
    choose()
    response = DOCUMENTS[format].as_download([], "works")
    data = response.content
    if format == "docx":
        data = ZipFile(BytesIO(data)).read("word/document.xml")
    assert f"({URL}). This does not cover the works".encode() in data
    assert response["Link"].startswith(LINK)


def test_a_kept_file_does_not_outlive_a_change(client, monkeypatch, settings, tmp_path, work):
    monkeypatch.setattr(exports, "FEW_WORKS", 0)
    monkeypatch.setattr(downloads, "LARGE_BYTES", 10)
    monkeypatch.setattr(kept_files, "folder", lambda: tmp_path)
    for key, name in (("CC-BY-4.0", b"CC BY 4.0"), ("CC0-1.0", b"CC0 1.0")):
        choose(key)
        assert name in export(client, "bibtex").getvalue()
        assert any(name in kept.read_bytes() for kept in tmp_path.iterdir())


def test_the_command_states_it_in_the_file_or_else_beside_it(work):
    def run(format):
        out, err = StringIO(), StringIO()
        call_command("export_citations", format=format, stdout=out, stderr=err)
        return out.getvalue(), err.getvalue()

    choose()
    assert URL in run("ris")[0]
    out, err = run("csl-json")
    assert [record["title"] for record in json.loads(out)] == ["Viaje del Parnaso"]
    assert URL in err


def test_data_has_the_header_but_a_works_page_and_private_answers_do_not(client_for, user, work):
    choose()
    client, page = client_for(user), work.get_absolute_url()
    data = ("/api/v1/citations/", f"{page}download/csv/", f"/unapi/?id={work.pk}&format=mods")
    for url in (*data, "/search/feed/", "/oai/?verb=Identify"):
        assert client.get(url)["Link"].startswith(LINK), url
    for url in (page, "/api/v1/me/"):
        assert "Link" not in client.get(url)


def test_a_feed_states_it_for_people_and_for_programs(client, work):
    choose()
    parsed = feedparser.parse(client.get("/search/feed/").content)
    assert not parsed.bozo
    assert "CC BY 4.0" in parsed.feed.rights
    for part in (parsed.feed, parsed.entries[0]):
        assert [link.href for link in part.links if link.rel == "license"] == [URL]


@pytest.mark.parametrize("prefix", ["oai_dc", "mods"])
def test_oai_pmh_states_it_of_the_metadata_and_not_in_it(client, work, prefix):
    def ask(**arguments):
        return etree.fromstring(client.get("/oai/", arguments).content)

    choose()
    manifest = ask(verb="Identify").find("o:Identify", OAI)[-1].find("r:rightsManifest", OAI)
    assert manifest.get("appliesTo") == "http://www.openarchives.org/OAI/2.0/entity#metadata"
    assert manifest.find("r:rights/r:rightsReference", OAI).get("ref") == URL
    listed = ask(verb="ListRecords", metadataPrefix=prefix)
    _header, metadata, about = listed.find(".//o:record", OAI)
    assert about.xpath("self::o:about/r:rights/r:rightsReference/@ref", namespaces=OAI) == [URL]
    assert URL.encode() not in etree.tostring(metadata)
