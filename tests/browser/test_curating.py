"""An editor mends a real bibliography, thousands of records at a time."""

import re
from collections import Counter

import pytest
from django.core.management import call_command
from playwright.sync_api import expect

from bibliography.models import BulkEdit, Citation, Classification
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from escrutinio import jobs
from tests import factories
from tests.bibliography.subjects.trees import subject

pytestmark = [pytest.mark.conformance, pytest.mark.slow]

JOURNAL = "Mon-Khmer Studies"


class Editor:
    """Acts on a page, and counts each click, tick, typed text and key. Waiting is free."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def click(self, role, name, within=None):
        self.actions += 1
        (within or self.page.get_by_role("main")).get_by_role(role, name=name).click()

    def type(self, label, text):
        self.actions += 1
        self.page.get_by_label(label).fill(text)

    def wait_for(self, text):
        """Run the jobs, as a server would, until the page has brought itself up to date."""
        self.page.wait_for_load_state()
        while jobs.run_due():
            pass
        expect(self.page.get_by_role("main")).to_contain_text(re.compile(text))

    def apply_preview(self):
        self.page.wait_for_url(re.compile(r"/bulk-edits/\d+/"))
        self.wait_for("Not applied yet")
        with self.page.expect_navigation():
            self.click("button", "Apply to")
        self.wait_for("works were changed")
        return BulkEdit.objects.latest("pk")


def records():
    return dict(Citation.objects.values_list("pk", "record"))


def spellings_of_the_journal(held):
    titles = (record.get("container-title", "") for record in held.values())
    return Counter(title for title in titles if JOURNAL.lower() in title.lower())


def classify_dictionaries(editor):
    editor.type("Search the bibliography", "dictionary")
    editor.click("button", "Search")
    editor.click("link", re.compile("^Edit all"))
    editor.click("radio", "Add subjects")
    editor.type("Find a subject", "lexicography")
    editor.click("checkbox", re.compile("^lexicography$"))
    editor.click("button", "Preview")
    return editor.apply_preview()


def unify_the_journal(editor):
    editor.click("link", "Worklists")
    editor.click("link", "Spellings to unify")
    right_one = editor.page.get_by_role("radio", name=JOURNAL, exact=True)
    cluster = editor.page.locator("form", has=right_one)
    editor.click("radio", re.compile(f"^{JOURNAL}$"), cluster)
    editor.click("button", "Unify", cluster)
    return editor.apply_preview()


def fill_in_languages(editor):
    editor.click("link", "Worklists")
    editor.click("link", "Missing languages")
    editor.page.wait_for_url(re.compile("/detected-languages/"))
    editor.wait_for("Fill in the ticked languages")
    editor.click("button", "Fill in the ticked languages")
    return editor.apply_preview()


def test_an_editor_curates_a_bibliography_in_under_twenty_actions(page_for, conformance_data):
    path = conformance_data / "large" / "glottolog" / "sala.bib"
    call_command("import_citations", str(path), "--map", "keywords=subject")
    while jobs.run_due():
        pass
    imported = records()
    assert len(spellings_of_the_journal(imported)) == 6
    editor = Editor(page_for(factories.member(role="moderator")))
    editor.page.goto("/")

    assert classify_dictionaries(editor).changed >= 200
    unify_the_journal(editor)
    unified = records()
    assert spellings_of_the_journal(unified) == {JOURNAL: 390}

    languages = fill_in_languages(editor)
    filled = {pk: record for pk, record in records().items() if record != unified[pk]}
    assert len(filled) == languages.changed > 1000
    for pk, record in filled.items():
        assert "language" not in unified[pk]
        assert record == unified[pk] | {"language": record["language"]}

    with editor.page.expect_navigation():
        editor.click("button", "Undo")
    editor.wait_for(f"{len(filled):,} works were restored")
    assert records() == unified
    classified = Classification.objects.filter(subject=subject("lexicography"))
    dictionaries = search(Criteria(q="dictionary")).ids()
    assert set(dictionaries) <= set(classified.values_list("citation", flat=True))
    assert editor.actions < 20
