import pytest
from playwright.sync_api import expect

from bibliography.bulk_edits import services
from bibliography.models import Citation
from escrutinio import jobs
from tests.bibliography.search.helpers import work
from tests.bibliography.subjects.trees import classified, subjects_of


@pytest.mark.parametrize("has_scripts", [True, False])
def test_ticked_works_are_classified_and_restored(page_for, moderator, has_scripts):
    arms, letters = work("Arms"), classified("Letters", "Speeches > Set pieces")
    page = page_for(moderator, java_script_enabled=has_scripts)
    page.goto("/search/")
    page.get_by_role("checkbox", name="Arms").check()
    page.get_by_role("button", name="Edit ticked").click()
    words = page.get_by_label("Find a subject")
    expect(page.get_by_label("New value")).to_be_visible()
    expect(words).to_be_hidden()
    page.get_by_label("Add subjects").check()
    expect(page.get_by_label("New value")).to_be_hidden()
    words.fill("pieces")
    if not has_scripts:
        words.press("Enter")
    page.get_by_role("checkbox", name="Set pieces").check()
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("link", name="Change", exact=True).click()
    expect(page.get_by_role("checkbox", name="Set pieces")).to_be_checked()
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Apply to 1 work").click()
    expect(page.get_by_text("1 work was changed.")).to_be_visible()
    assert subjects_of(arms) == subjects_of(letters)
    page.go_back()
    page.go_forward()
    page.reload()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("1 work was restored.")).to_be_visible()
    assert subjects_of(arms) == []


def test_the_progress_of_a_large_edit_gives_way_to_its_result(page_for, moderator, monkeypatch):
    monkeypatch.setattr(services, "AT_ONCE", 0)
    work("Arms")
    page = page_for(moderator)
    page.goto("/search/")
    page.get_by_role("link", name="Edit 1 work in bulk").click()
    page.get_by_label("Find and replace").check()
    page.get_by_label("Field", exact=True).select_option("Title")
    page.get_by_label("Text to find").fill("Arms")
    page.get_by_label("Replace it with").fill("Letters")
    page.get_by_label("Replace it with").press("Enter")
    expect(page.get_by_role("progressbar")).to_be_visible()
    jobs.run_due()
    page.get_by_role("button", name="Apply to 1 work").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    jobs.run_due()
    expect(page.get_by_text("1 work was changed.")).to_be_visible()
    assert Citation.objects.get().record["title"] == "Letters"
