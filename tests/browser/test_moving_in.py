"""An editor moves a real bibliography in, and a visitor finds their way about it."""

import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from bibliography import formats
from escrutinio import jobs
from tests import factories

pytestmark = [pytest.mark.conformance, pytest.mark.slow]

USES = {
    "keywords": "subject",
    "seanote": "annotation",
    "title_english": "title",
    "shelf_location": "private",
}


def sample_of(path):
    """Return a record that has every mapped field, and one subject under a broad one."""
    entries = formats.read([formats.Source(path.name, path.read_bytes())])
    records = [entry.record for entry in entries if isinstance(entry, formats.ParsedEntry)]
    headings = Counter(record.get("keyword") for record in records)
    broad = Counter(heading.partition(":")[0] for heading in headings.elements() if heading)
    fitting = (
        record
        for record in records
        if record["custom"].keys() >= USES.keys() - {"keywords"}
        and re.fullmatch(r"\w+: \w+", record.get("keyword", ""))
        and 3 <= headings[record["keyword"]] <= 10
    )
    return max(fitting, key=lambda record: broad[record["keyword"].partition(":")[0]])


def finish_jobs(page):
    # Left open, the page would refresh itself when the jobs end, and could abort our reload.
    url = page.url
    page.goto("about:blank")
    while jobs.run_due():
        pass
    page.goto(url)


def move_in(page, path):
    page.goto("/import/")
    page.get_by_label("Upload files").set_input_files(path)
    page.get_by_role("button", name="Preview").click()
    page.wait_for_url(re.compile(r"/import/\d+/"))
    finish_jobs(page)

    expect(page.get_by_label("The source’s own id is in")).to_have_value("glottolog_ref_id")
    for name, use in USES.items():
        row = page.get_by_role("group", name=name, exact=True)
        row.get_by_label("Use").select_option(use)
        if use == "title":
            row.get_by_label("Language").fill("en")
    expect(page.get_by_role("group", name="seanote")).to_contain_text("Records: 1,759")
    page.get_by_role("button", name="Preview with these choices").click()
    expect(page.get_by_text("The preview follows your new choices")).to_be_visible()
    finish_jobs(page)

    with page.expect_navigation():
        page.get_by_role("button", name=re.compile(r"Import 8,0\d\d records")).click()
    finish_jobs(page)
    expect(page.get_by_role("heading", name="Import finished")).to_be_visible()


def test_a_bibliography_moves_in_whole(page_for, conformance_data):
    path = conformance_data / "large" / "glottolog" / "sala.bib"
    move_in(page_for(factories.member(role="moderator")), path)
    sample = sample_of(path)
    own, (broad, narrow) = sample["custom"], sample["keyword"].split(": ")

    visitor = page_for()
    visitor.goto("/")
    for subject in (broad, narrow):
        visitor.get_by_role("main").get_by_role("link", name=subject, exact=True).first.click()
        expect(visitor.get_by_role("heading", level=1)).to_contain_text(subject)
    # A reader of English sees the work under its English title.
    visitor.get_by_role("link", name=own["title_english"], exact=True).first.click()

    work = visitor.get_by_role("main")
    expect(work.get_by_role("heading", level=1)).to_have_text(sample["title"])
    expect(work).to_contain_text(own["title_english"])
    expect(work).to_contain_text(own["seanote"])
    assert own["shelf_location"] not in visitor.content()

    address = visitor.url
    visitor.goto(f"/ref/{own['glottolog_ref_id']}/")
    assert visitor.url == address
