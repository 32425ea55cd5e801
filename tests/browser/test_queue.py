from playwright.sync_api import expect

from moderation.models import Contribution
from tests import factories


def fill_queue(count):
    return [factories.citation(factories.member()).contribution for _ in range(count)]


def decisions():
    return list(Contribution.objects.order_by("pk").values_list("state", "reason"))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_moderator_clears_the_queue_by_keyboard(page_for, moderator):
    fill_queue(5)
    page = page_for(moderator)
    page.goto("/queue/")
    decided = page.locator(".decided")
    press(page, "?")
    expect(page.get_by_text("Next, previous")).to_be_visible()
    press(page, "j", "a")
    expect(decided).to_have_count(1)
    press(page, "1")
    expect(decided).to_have_count(2)
    press(page, "u")
    expect(page.locator("[data-entry]").nth(1)).to_be_focused()
    press(page, "3", "r")
    page.keyboard.type("a joke, 1 of 2")
    press(page, "Enter")
    expect(decided).to_have_count(3)
    press(page, "x", "j", "x", "a")
    expect(page.get_by_text("2 contributions approved.")).to_be_visible()
    expect(page.get_by_text("Nothing is waiting for you")).to_be_visible()
    assert decisions() == [
        ("approved", ""),
        ("rejected", "The bibliography already has this."),
        ("rejected", "a joke, 1 of 2"),
        ("approved", ""),
        ("approved", ""),
    ]


def test_a_double_click_decides_once(page_for, moderator):
    fill_queue(3)
    page = page_for(moderator)
    page.goto("/queue/")
    approve = page.get_by_role("button", name="Approve", exact=True)
    approve.first.click()
    expect(page.locator(".decided")).to_have_count(1)
    # The entry has folded up, so the second click finds the next one under the pointer.
    approve.first.hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    approve.last.click()
    expect(page.locator("[data-entry]").last).to_contain_class("decided")
    assert [state for state, _reason in decisions()] == ["approved", "pending", "approved"]


def test_shortcuts_can_be_switched_off(page_for, moderator):
    fill_queue(1)
    page = page_for(moderator)
    page.goto("/queue/")
    page.get_by_label("Use keyboard shortcuts").uncheck()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Your preferences are saved.")).to_be_visible()
    page.wait_for_load_state()
    press(page, "j")
    expect(page.locator("[data-entry]")).not_to_be_focused()


def test_bulk_decisions_and_undo_need_no_javascript(page_for, moderator):
    fill_queue(2)
    page = page_for(moderator, java_script_enabled=False)
    page.goto("/queue/")
    page.get_by_role("checkbox", name="Select “").first.check()
    page.get_by_role("button", name="Approve selected").click()
    expect(page.get_by_text("1 contribution approved.")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("1 decision undone.")).to_be_visible()
    assert decisions() == [("pending", "")] * 2
