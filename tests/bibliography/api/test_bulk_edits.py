import pytest

from bibliography import citations
from bibliography.models import BulkEdit
from tests import factories

RETITLE = {"action": "replace", "field": "title", "old": "ills", "new": "ills and giants"}


def test_an_edit_is_previewed_applied_and_undone(api, moderator, work):
    other = factories.citation(title="Hills", language="en")
    factories.citation(title="Tills", language="es")
    made = api(moderator, "POST bulk-edits/", {"where": "language=en", **RETITLE}, status=201)
    path = f"bulk-edits/{made['id']}/"
    assert (made["stage"], made["matched"], made["counts"]["planned"]) == ("ready", 2, 2)
    assert api(moderator, f"GET {path}differences/")["results"][0] == {
        "citation": work.pk,
        "title": "Mills",
        "outcome": "planned",
        "changes": [{"field": "title", "name": "Title", "old": "Mills", "new": "Mills and giants"}],
    }

    citations.edit(moderator, other, other.record | {"volume": "2"}, version=1)
    applied = api(moderator, f"POST {path}apply/", {"reason": "In full."})
    assert (applied["stage"], applied["changed"], applied["reason"]) == ("applied", 1, "In full.")
    [skipped] = api(moderator, f"GET {path}skipped/")["results"]
    assert (skipped["citation"], skipped["skip_cause"]) == (other.pk, "edited")
    latest = api(None, f"GET citations/{work.pk}/versions/")["results"][0]
    assert (latest["csl"]["title"], latest["bulk_edit"]) == ("Mills and giants", made["id"])
    api(moderator, f"DELETE {path}", status=409)

    assert api(moderator, f"POST {path}undo/", {})["restored"] == 1
    assert api(moderator, f"GET {path}skipped/?by_undo=true")["count"] == 0
    assert api(None, f"GET citations/{work.pk}/")["csl"]["title"] == "Mills"
    assert [each["stage"] for each in api(moderator, "GET bulk-edits/")["results"]] == ["undone"]


def test_works_can_be_named_by_their_ids(api, moderator, work):
    factories.citation()
    body = {"works": [work.pk], "action": "add_tags", "tags": ["wind"]}
    made = api(moderator, "POST bulk-edits/", body, status=201)
    assert (made["matched"], made["description"]) == (1, "Add tags: wind.")
    api(moderator, f"DELETE bulk-edits/{made['id']}/", status=204)
    assert not BulkEdit.objects.exists()


@pytest.mark.parametrize(
    "works",
    [{}, {"works": []}, {"where": None}, {"where": "langauge=en"}, {"where": "", "works": [1]}],
)
def test_an_unclear_choice_of_works_is_never_taken_for_all(api, moderator, work, works):
    api(moderator, "POST bulk-edits/", RETITLE | works, status=400)
    assert not BulkEdit.objects.exists()
