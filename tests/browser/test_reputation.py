import pytest
from playwright.sync_api import expect

from escrutinio.jobs import run_due
from escrutinio.models import Job
from tests.reputation import community
from tests.reputation.actions import recompute


@pytest.mark.parametrize("javascript", [True, False])
def test_from_a_ranking_to_a_trial_of_other_rules(page_for, moderator, javascript):
    community.build()
    recompute()
    Job.objects.all().delete()
    page = page_for(moderator, java_script_enabled=javascript)
    page.goto("/")
    page.get_by_role("contentinfo").get_by_role("link", name="Rankings").click()
    page.get_by_role("link", name="4.00", exact=True).click()
    expect(page.get_by_role("row", name="Total")).to_contain_text("4.00")

    page.get_by_role("contentinfo").get_by_role("link", name="Rules").click()
    page.get_by_role("link", name="Try other rules").click()
    page.get_by_label("Model for scores").select_option("average")
    page.get_by_role("button", name="Show what would change").click()
    expect(page.get_by_text("Working it out.")).to_be_visible()
    run_due()
    if not javascript:
        page.get_by_role("link", name="Look again").click()
    expect(page.get_by_role("row", name="Mills")).to_contain_text("3.67")
