import pytest
from django.urls import reverse

from bibliography import citations
from bibliography.bulk_edits import operations, services
from bibliography.models import BulkEdit, Citation
from escrutinio import jobs
from moderation.bans.services import ban
from tests import factories
from tests.bibliography.subjects.trees import classified, subject, subjects_of

NEW = "/bulk-edits/new/"
SET_PLACE = {"action": "set", "field": "publisher-place", "value": "Toboso"}
POLL = {"HX-Request": "true", "HX-Trigger": "bulk-edit-progress"}


@pytest.fixture
def works(db):
    return [
        factories.citation(title="Wind mills", publisher_place="Alcala", language="en"),
        factories.citation(title="Water mills", publisher_place="Toboso"),
        factories.citation(title="Wind instruments", publisher_place="Alcala de Henares"),
    ]


@pytest.fixture
def editor(client_for, moderator):
    return client_for(moderator)


def places():
    return [work.record.get("publisher-place") for work in Citation.objects.order_by("pk")]


def drafted(editor, query="", **typed):
    response = editor.post(f"{NEW}?{query}", typed or SET_PLACE)
    assert response.status_code == 302, response.context["form"].errors
    return BulkEdit.objects.latest("pk")


def press(editor, button, edit, **typed):
    url = reverse(f"{button}_bulk_edit", args=[edit.pk])
    return editor.post(url, typed, follow=True, headers={"Referer": edit.get_absolute_url()})


def test_only_moderators_are_offered_the_edit_of_a_search(works, editor, client_for, collaborator):
    page = editor.get("/search/?type=book").text
    assert f'href="{NEW}?type=book&amp;match=all">Edit all 3 works' in page
    assert "bulk-edits" not in client_for(collaborator).get("/search/?type=book").text


def test_close_matches_are_left_out_unless_asked_for(works, editor):
    assert "Edit the 1 with all the words" in editor.get("/search/?q=wind+mills&match=best").text
    assert "are left out: 2." in editor.get(f"{NEW}?q=wind+mills").text
    assert drafted(editor, "q=wind+mills").matched == 1
    assert "are included: 2." in editor.get(f"{NEW}?q=wind+mills&match=best").text
    assert drafted(editor, "q=wind+mills&match=best").matched == 3


@pytest.mark.parametrize("query", ["tpye=book", "year_from=soon", "work=x"])
def test_an_address_that_is_not_understood_drafts_nothing(works, editor, query):
    assert editor.post(f"{NEW}?{query}", SET_PLACE).status_code == 400
    assert not BulkEdit.objects.exists()


def test_no_ticks_are_never_taken_for_every_work(works, editor):
    ticked = reverse("edit_ticked_works")
    assert "Tick at least one work first." in editor.get(ticked).text
    page = editor.get(ticked, {"work": [works[0].pk, works[2].pk]}, follow=True)
    assert "Edit 2 works" in page.text


@pytest.mark.parametrize(
    ("query", "action", "field"),
    [
        ("missing=language", "language", None),
        ("language=none", "language", None),
        ("missing=date", "set", "issued"),
        ("missing=subject", "add_subjects", None),
        ("container=Anales", "set", "container-title"),
    ],
)
def test_the_form_opens_on_what_the_search_suggests(works, editor, query, action, field):
    form = editor.get(f"{NEW}?{query}").context["form"]
    assert (form["action"].value(), form["field"].value()) == (action, field)


@pytest.mark.parametrize(
    ("typed", "mistaken"),
    [
        ({"action": "set", "value": "Kept"}, "field"),
        ({"action": "set", "field": "DOI", "value": "Kept"}, "value"),
        ({"action": "replace", "field": "title", "old": "(Kept", "is_pattern": "on"}, "old"),
        ({"action": "clear", "field": "type", "value": "Kept"}, "field"),
        ({"action": "language", "value": "Kept"}, "language"),
        ({"action": "add_subjects", "words": "Kept"}, "subjects"),
        ({"action": "add_tags", "tags": "Kept, ?"}, "tags"),
    ],
)
def test_a_mistake_is_shown_at_its_input_with_what_was_typed(works, editor, typed, mistaken):
    response = editor.post(NEW, typed)
    assert list(response.context["form"].errors) == [mistaken]
    assert "Kept" in response.text
    assert not BulkEdit.objects.exists()


@pytest.mark.parametrize(
    "typed",
    [
        {"action": "replace", "field": "title", "old": " mills", "new": "", "ignore_case": True},
        {"action": "type", "type": "thesis"},
        {"action": "remove_tags", "tags": "mills, wind"},
    ],
)
def test_change_comes_back_to_the_filled_form(works, editor, typed):
    edit = drafted(editor, "q=mills", **typed)
    page = editor.get(reverse("change_bulk_edit", args=[edit.pk]))
    assert {name: page.context["form"][name].value() for name in typed} == typed
    assert page.context["count"] == 2


def test_subjects_stay_ticked_while_others_are_found(works, editor):
    classified("Other", "Milling; Music")
    milling, music = subject("Milling").pk, subject("Music").pk
    typed = {"action": "add_subjects", "subjects": [milling], "words": "mus", "find": ""}
    choices = editor.post(NEW, typed).context["choices"]
    assert [(c["label"], c["is_ticked"]) for c in choices] == [("Milling", True), ("Music", False)]
    assert not BulkEdit.objects.exists()
    press(
        editor, "apply", drafted(editor, "q=wind", action="add_subjects", subjects=[milling, music])
    )
    assert [subjects_of(work) for work in works[:2]] == [["Milling", "Music"], []]


def test_a_preview_is_applied_and_undone_once_however_often_it_is_sent(works, editor):
    edit = drafted(editor, "q=mills")
    preview = editor.get(edit.get_absolute_url()).text
    assert "<del>Alcala </del><ins>Toboso </ins>" in preview
    assert "Apply to 1 work<" in preview
    assert places() == ["Alcala", "Toboso", "Alcala de Henares"]
    for _time in range(2):
        result = press(editor, "apply", edit, reason="As printed.").text
    assert "1 work was changed." in result
    assert 'href="/search/?q=mills&amp;match=all">Back to the search' in result
    assert places() == ["Toboso", "Toboso", "Alcala de Henares"]
    assert "has been applied or undone meanwhile" in press(editor, "discard", edit).text
    for button in ("undo", "undo", "apply"):
        assert "1 work was restored." in press(editor, button, edit).text
    assert places() == ["Alcala", "Toboso", "Alcala de Henares"]
    assert Citation.objects.get(pk=works[0].pk).version == 3
    assert "As printed." in editor.get(reverse("bulk_edits")).text


def test_works_edited_in_between_are_listed_both_ways(works, editor, moderator):
    edit = drafted(editor)
    citations.edit(moderator, works[0], works[0].record | {"volume": "2"}, version=1)
    result = press(editor, "apply", edit)
    assert [item.citation for item in result.context["skipped"]] == [works[0]]
    assert "It was edited in the meantime." in result.text
    works[2].refresh_from_db()
    citations.edit(moderator, works[2], works[2].record | {"volume": "2"}, version=2)
    assert "Undo the rest" in press(editor, "undo", edit).text
    listed = editor.get(edit.get_absolute_url(), {"show": "not_restored"}).context["page"]
    assert [item.citation for item in listed] == [works[2]]


def test_a_large_edit_shows_its_progress_and_can_be_stopped(works, editor, monkeypatch):
    monkeypatch.setattr(services, "AT_ONCE", 0)
    url = (edit := drafted(editor)).get_absolute_url()
    assert "Preparing the preview · <bdi>0%" in editor.get(url, headers=POLL).text
    jobs.run_due()
    assert editor.get(url, headers=POLL)["HX-Refresh"] == "true"
    assert "Being applied · <bdi>0%" in press(editor, "apply", edit).text
    assert "A moderator stopped it." in press(editor, "stop", edit).text
    press(editor, "apply", edit)
    jobs.run_due()
    assert "2 works were changed." in editor.get(url).text


def test_a_discarded_preview_says_so(works, editor):
    edit = drafted(editor, "q=mills")
    assert press(editor, "discard", edit).redirect_chain == [("/search/?q=mills&match=all", 302)]
    assert "The preview was discarded." in press(editor, "discard", edit).text
    assert "discarded or has expired" in editor.get(edit.get_absolute_url()).text


@pytest.mark.parametrize(
    ("operation", "origin"),
    [
        (operations.UnifySpellings("publisher", ("a",), "A"), "/spellings/?field=publisher"),
        (operations.SetEach("language"), "/detected-languages/"),
    ],
)
def test_an_edit_leads_back_to_the_list_that_it_came_from(works, editor, operation, origin):
    page = editor.get(services.prepare(None, operation, [works[0].pk]).get_absolute_url())
    assert (page.context["origin"].url, page.context["can_redraft"]) == (origin, False)


def test_the_public_follow_the_history_and_the_log_to_a_summary(works, client, moderator):
    operation = operations.ReplaceInField("publisher-place", "Alcala|secret", "X", is_pattern=True)
    edit = services.prepare(moderator, operation, [works[0].pk], where="q=secret")
    url = edit.get_absolute_url()
    assert client.get(url).status_code == 404
    services.start(moderator, edit, "A secret reason.")
    for page in (reverse("citation_history", args=[works[0].pk]), reverse("log")):
        assert f'href="{url}"' in client.get(page).text
    summary = client.get(url).text
    assert "1 work was changed." in summary
    assert str(moderator) in summary
    assert "secret" not in summary
    moderator.role = "user"
    moderator.save()
    ban(factories.member(role="moderator"), moderator, reason="Spam.")
    assert moderator.username not in client.get(url).text
