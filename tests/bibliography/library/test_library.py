import pytest
from django.urls import reverse

from bibliography.formats import WRITERS
from bibliography.library import services
from bibliography.models import Citation
from moderation.errors import Refusal
from tests import factories
from tests.queries import queries_for


@pytest.fixture
def work(moderator):
    return factories.citation(moderator, title="Teoría de la novela")


def exported(client, **params):
    response = client.get(reverse("export_library"), {"format": "csl-json"} | params)
    return b"".join(response.streaming_content).decode()


def test_saving_again_or_marking_as_read_keeps_the_note(user, work, client_for):
    services.save(user, work, note="Chapter two")
    for data in ({"status": "read"}, {}):
        client_for(user).post(reverse("save_to_library", args=[work.pk]), data)
    assert [(each.note, each.is_read) for each in services.entries(user)] == [("Chapter two", True)]


@pytest.mark.parametrize(
    ("params", "is_found"),
    [
        ({"q": "TEORIA"}, True),
        ({"q": "novela capitulo"}, True),
        ({"q": "novela molinos"}, False),
        ({"q": "teoria\0"}, True),
        ({"status": "to-read"}, True),
        ({"status": "read"}, False),
    ],
)
def test_filters_apply_to_the_page_and_its_export(user, work, client_for, params, is_found):
    services.save(user, work, note="Capítulo dos")
    client = client_for(user)
    assert ("de la novela" in client.get(reverse("library"), params).text) is is_found
    assert ("de la novela" in exported(client, **params)) is is_found


def test_every_format_exports_the_works_without_the_notes(user, work, client_for):
    services.save(user, work, note="Overrated")
    for name in WRITERS:
        text = exported(client_for(user), format=name)
        assert "de la novela" in text
        assert "Overrated" not in text
    assert client_for(user).get(reverse("export_library"), {"format": "doc"}).status_code == 400


def test_nobody_else_sees_or_changes_a_library(user, moderator, work, client_for):
    services.save(user, work, note="Overrated")
    other = client_for(moderator)
    other.post(reverse("remove_from_library", args=[work.pk]))
    assert "Overrated" in client_for(user).get(work.get_absolute_url()).text
    note_page = reverse("library_note", args=[work.pk])
    for url in (reverse("library"), work.get_absolute_url(), user.get_absolute_url(), note_page):
        assert "Overrated" not in other.get(url).text
    assert "de la novela" not in other.get(reverse("search"), {"q": "Overrated"}).text
    assert "de la novela" not in exported(other)
    assert client_for(None).get(reverse("export_library")).status_code == 302


def test_only_public_works_are_saved_or_shown(user, work, client_for):
    with pytest.raises(Refusal, match="public"):
        services.save(user, factories.citation(user))
    services.save(user, work)
    Citation.objects.update(is_public=False)
    assert not services.entries(user)
    assert client_for(user).get(reverse("library_note", args=[work.pk])).status_code == 404


def test_an_overlong_note_is_handed_back_and_the_old_one_kept(user, work, client_for):
    services.save(user, work, note="Short")
    note = "x" * (services.MAX_NOTE_LENGTH + 1)
    response = client_for(user).post(reverse("library_note", args=[work.pk]), {"note": note})
    assert note in response.text
    assert "at most" in response.text
    assert user.library.get().note == "Short"


def test_the_list_makes_a_fixed_number_of_queries(user, moderator, work, client_for):
    client = client_for(user)
    services.save(user, work)
    few = queries_for(client, reverse("library"))
    for _ in range(4):
        services.save(user, factories.citation(moderator), note="Later")
    assert queries_for(client, reverse("library")) == few


def test_a_line_break_in_a_note_is_one_character(user, work, client_for):
    note = "x\n" * (services.MAX_NOTE_LENGTH // 2 - 1) + "xx"
    sent = {"note": note.replace("\n", "\r\n")}
    client_for(user).post(reverse("library_note", args=[work.pk]), sent)
    assert [each.note for each in services.entries(user)] == [note]
