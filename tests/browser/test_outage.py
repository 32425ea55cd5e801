import errno

from playwright.sync_api import expect

from bibliography.citing import references
from tests.factories import citation


def test_a_button_that_meets_an_outage_says_so_until_the_site_is_back(page, monkeypatch):
    def full_disk(*args):
        raise OSError(errno.ENOSPC, "No space left on device")

    page.goto(citation(title="Giants").get_absolute_url())
    notice = page.get_by_role("alert").filter(has_text="Try again in a minute")
    with monkeypatch.context() as patch:
        patch.setattr(references, "reference", full_disk)
        page.get_by_role("link", name="APA", exact=True).click()
        expect(notice).to_be_visible()
    page.get_by_role("link", name="MLA", exact=True).click()
    expect(page.get_by_text("MLA Handbook")).to_be_visible()
    expect(notice).to_have_count(0)
