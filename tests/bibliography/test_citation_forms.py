import pytest
from django.urls import reverse

from bibliography import citations
from bibliography.forms.citation import CitationEditForm
from bibliography.forms.layouts import LAYOUTS
from bibliography.models import Citation, Person
from moderation.errors import NotAllowed
from moderation.models import Action
from tests import factories

EDITION = {
    "layout": "edition",
    "title": "Don Quixote",
    "author": "Cervantes Saavedra, Miguel de",
    "translator": "Edith Grossman\r\n{Sample Guild, Ltd.}",
    "issued": "2003",
    "original-date": "1605",
    "language": "en",
}


def as_shown(citation, **changes):
    """What a browser sends back from the edit form."""
    form = CitationEditForm(original=citation.record, initial={"version": citation.version})
    shown = {field.name: str(field.value() or "").replace("\n", "\r\n") for field in form}
    return shown | changes


def test_a_form_becomes_a_pending_record(client_for, user):
    page = client_for(user).post("/add/", EDITION, follow=True).text
    citation = Citation.objects.get()
    assert "Waiting for one moderator or 1 collaborator." in page
    assert (citation.type, citation.year, citation.language) == ("book", 2003, "en")
    assert citation.record["translator"] == [
        {"family": "Grossman", "given": "Edith"},
        {"literal": "Sample Guild, Ltd."},
    ]
    assert citation.record["original-date"] == {"date-parts": [[1605]]}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_stores_its_type(client_for, user, layout):
    client_for(user).post("/add/", {"layout": layout, "title": "A Work"})
    assert Citation.objects.get().type == LAYOUTS[layout].csl_type


def test_the_form_fits_the_type(client_for, user):
    film = client_for(user).get("/add/?layout=film").context["form"].fields
    assert "director" in film
    assert "ISBN" not in film


def test_changing_the_type_keeps_what_was_typed(client_for, user):
    page = client_for(user).post("/add/", EDITION | {"layout": "film", "redraw": "1"}).text
    assert "Edith Grossman" in page
    assert 'name="director"' in page
    assert not Citation.objects.exists()


@pytest.mark.parametrize(
    ("mistake", "error"),
    [
        ({"title": ""}, "required"),
        ({"URL": "javascript:alert(1)"}, "valid URL"),
        ({"DOI": "soon"}, "A DOI looks like"),
        ({"author": "x" * 2000}, "longer than"),
        ({"layout": "scroll"}, "valid choice"),
    ],
)
def test_a_failed_form_names_the_cause_and_keeps_the_rest(client_for, user, mistake, error):
    page = client_for(user).post("/add/", EDITION | mistake).text
    assert error in page
    assert "Edith Grossman" in page
    assert not Citation.objects.exists()


def test_sending_a_form_twice_contributes_once(client_for, user):
    client = client_for(user)
    client.post("/add/", EDITION)
    assert "already contributed" in client.post("/add/", EDITION | {"title": "DON QUIXOTÉ."}).text
    assert Citation.objects.count() == 1


def test_anothers_pending_work_is_not_given_away_as_a_duplicate(client_for, user):
    client_for(user).post("/add/", EDITION)
    assert client_for(factories.member()).post("/add/", EDITION).status_code == 302


def test_only_moderators_edit(client_for, collaborator):
    citation = factories.citation(collaborator)
    assert client_for(collaborator).get(f"/citations/{citation.pk}/edit/").status_code == 403
    with pytest.raises(NotAllowed):
        citations.edit(collaborator, citation, factories.record(), version=1)


def test_an_edit_reaches_search_the_authors_and_the_log(client_for, moderator):
    citation = factories.citation(title="Windmils", by="Ejemplo, Ana")
    client = client_for(moderator)
    data = as_shown(citation, title="Windmills", author="Prueba, Jan", reason="Typo.")
    client.post(reverse("edit_citation", args=[citation.pk]), data)
    assert client.get("/api/v1/citations/?q=windmills").json()["count"] == 1
    assert [str(p) for p in Person.objects.filter(credits__citation=citation)] == ["Jan Prueba"]
    entry = citation.contribution.log.last()
    assert (entry.action, entry.reason) == (Action.EDITED, "Typo.")
    assert entry.details == {"fields": ["author", "title"]}


def test_an_edit_leaves_alone_what_it_did_not_touch(client_for, moderator):
    citation = factories.citation(
        type="map",
        scale="1:50",
        URL="see the shelf",
        DOI="none",
        language="Old Novelese",
        abstract="One.\n\nTwo.",
        custom={"owner": "ana"},
    )
    url = reverse("edit_citation", args=[citation.pk])
    client_for(moderator).post(url, as_shown(citation, title="La Mancha"))
    assert Citation.objects.get().record == citation.record | {"title": "La Mancha"}


def test_a_stale_edit_is_noticed_and_keeps_what_was_typed(client_for, moderator):
    citation = factories.citation()
    stale = as_shown(citation, title="Mine")
    citations.edit(moderator, citation, citation.record | {"title": "Theirs"}, version=1)
    page = client_for(moderator).post(reverse("edit_citation", args=[citation.pk]), stale).text
    assert "Someone else edited" in page
    assert 'value="Mine"' in page
    assert Citation.objects.get().title == "Theirs"


@pytest.mark.parametrize("name", ["DOI", "ISBN", "ISSN", "URL"])
def test_an_identifier_is_typed_left_to_right_in_any_language(name):
    form = CitationEditForm(original={"type": "book", name: "10.1093/res"})
    assert 'dir="ltr"' in str(form[name])
