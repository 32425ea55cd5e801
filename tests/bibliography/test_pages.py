import pytest
from django.urls import reverse

from bibliography import display
from bibliography.models import Person
from moderation import ledger
from tests import factories
from tests.queries import queries_for

pytestmark = pytest.mark.django_db


def test_an_empty_site_tells_its_owner_what_to_do(client, client_for):
    assert "first moderator" in client.get("/").text
    owner = factories.owner()
    assert "Name the site" in client_for(owner).get("/").text


def test_a_citation_links_its_people_and_identifiers(client):
    citation = factories.citation(by="Ejemplo, Ana", translator="Prueba, Jan", DOI="10.1000/a b")
    page = client.get(citation.get_absolute_url()).text
    for person in Person.objects.all():
        assert f'href="{person.get_absolute_url()}"' in page
    assert 'href="https://doi.org/10.1000/a%20b"' in page


def test_markup_in_a_record_stays_text_except_italics(client):
    attack = '<script>alert("x")</script>'
    fields = dict.fromkeys(["by", "publisher", "container_title", "abstract", "issued"], attack)
    citation = factories.citation(
        title=f"<i>Quijote</i> {attack}", URL="javascript:alert(1)", **fields
    )
    for url in (
        "/",
        "/authors/",
        citation.get_absolute_url(),
        Person.objects.get().get_absolute_url(),
    ):
        page = client.get(url).text
        assert "<script>alert" not in page
        assert 'href="javascript' not in page
    assert "<i>Quijote</i> &lt;script&gt;" in client.get(citation.get_absolute_url()).text


def test_one_person_whatever_the_case_or_accents(client):
    factories.citation(title="First Work", by="Andrés, Eva")
    factories.citation(title="Second Work", editor="ANDRES, Eva")
    page = client.get(Person.objects.get().get_absolute_url()).text
    assert "Eva Andrés" in page
    assert "First Work" in page
    assert "Second Work" in page


@pytest.mark.parametrize(
    ("query", "found"),
    [("q=eva+andres", True), ("letter=a", True), ("letter=b", False), ("q=%00%25", True)],
)
def test_the_index_of_authors_is_filtered(client, query, found):
    factories.citation(by="Andrés, Eva")
    assert ("Andrés, Eva" in client.get(f"/authors/?{query}").text) is found


def test_a_citation_downloads_in_each_format(client):
    citation = factories.citation(title="Windmills")
    assert "Windmills" in client.get(reverse("download", args=[citation.pk, "bibtex"])).text
    assert client.get(reverse("download", args=[citation.pk, "papyrus"])).status_code == 404


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ({"publisher": "Sample", "publisher_place": "Madrid"}, "Madrid: Sample, 2005"),
        ({"issued": "c. 1615"}, "c. 1615"),
        (
            {
                "type": "article-journal",
                "container_title": "Notes",
                "volume": "3",
                "issue": "1",
                "page": "5--9",
            },
            "<cite>Notes</cite>, 3 (1), 2005, 5–9",
        ),
    ],
)
def test_the_source_line_fits_the_work(fields, line):
    assert display.source(factories.record(**fields)) == f"<bdi>{line}</bdi>"


def test_a_long_list_of_authors_is_cut_short_in_lists_only():
    record = factories.record(author=[f"Name{n}, A." for n in range(6)])
    assert display.byline(record).endswith("A. Name2</bdi> et al.")
    assert "Name5" in display.byline(record, links={})


@pytest.mark.parametrize("url", ["/", "/authors/", "/authors/{}/"])
def test_lists_make_a_fixed_number_of_queries(client, url):
    factories.citation(by=["Ejemplo, Ana", "Prueba, Jan"])
    url = url.format(Person.objects.get(name="Ana Ejemplo").pk)
    few = queries_for(client, url)
    for n in range(5):
        factories.citation(by=["Ejemplo, Ana", f"Other{n}, B."])
    assert queries_for(client, url) == few


class TestUnapprovedWork:
    @pytest.fixture(params=["pending", "rejected", "withdrawn"])
    def secret(self, request, user, moderator):
        citation = factories.citation(user, title="Clavileño", by="Malambruno, M.")
        if request.param == "rejected":
            ledger.vote(moderator, citation.contribution, approves=False, reason="Wooden.")
        elif request.param == "withdrawn":
            ledger.withdraw(user, citation.contribution)
        return citation

    def own_pages(self, citation):
        download = reverse("download", args=[citation.pk, "csl-json"])
        return [citation.get_absolute_url(), citation.contribution.get_absolute_url(), download]

    def test_strangers_find_it_by_no_route(self, client_for, secret, user):
        lists = [
            "/",
            "/search/",
            "/authors/",
            "/search/export/?format=csl-json",
            "/api/v1/citations/",
            user.get_absolute_url(),
        ]
        for client in (client_for(None), client_for(factories.member())):
            for url in [*self.own_pages(secret), f"/api/v1/citations/{secret.pk}/"]:
                assert client.get(url).status_code == 404
            for url in lists:
                response = client.get(url)
                assert response.status_code == 200
                assert b"Clavile" not in response.getvalue()
                assert b"Malambruno" not in response.getvalue()

    def test_its_author_and_moderators_see_it(self, client_for, secret, user, moderator):
        for member in (user, moderator):
            for url in self.own_pages(secret):
                assert "Clavile" in client_for(member).get(url).text


def test_a_works_jump_links_lead_to_its_panels(client_for, user):
    page = client_for(user).get(factories.citation().get_absolute_url()).text
    for panel in ("cite", "rating", "library"):
        assert f'href="#{panel}"' in page
        assert f'id="{panel}"' in page
