import pytest
from playwright.sync_api import expect

from bibliography.groups import membership, services
from tests import factories


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


@pytest.mark.parametrize("javascript", [True, False])
def test_a_group_from_founding_to_deletion(page_for, user, collaborator, moderator, javascript):
    work = factories.citation(moderator, title="La Galatea")
    owner, guest, asker = (
        page_for(member, java_script_enabled=javascript)
        for member in (collaborator, user, moderator)
    )
    owner.goto("/groups/new/")
    owner.get_by_label("Name", exact=True).fill("Shepherds")
    press(owner, "Start the group")
    owner.locator(".tabs").get_by_role("link", name="Members").click()
    owner.get_by_label("Username").fill("sancho")
    press(owner, "Send the invitation")
    expect(owner.get_by_text("sancho is invited.")).to_be_visible()

    guest.goto("/groups/")
    press(guest, "Accept the invitation")
    expect(guest.get_by_text("You have joined the group.")).to_be_visible()
    address = guest.url
    guest.goto(work.get_absolute_url())
    guest.get_by_text("Add to a group").click()
    guest.get_by_label("Note for the group").fill("Begin here")
    press(guest, "Add to the group")
    guest.locator("#groups").get_by_role("link", name="Shepherds").click()
    expect(guest.get_by_text("Begin here")).to_be_visible()
    assert asker.goto(address).status == 404

    owner.get_by_role("link", name="Group settings").click()
    owner.get_by_label("Closed:").check()
    press(owner, "Save")
    owner.get_by_label("Yes, make this group visible").check()
    press(owner, "Save")
    expect(owner.get_by_text("settings are saved")).to_be_visible()

    asker.goto(address)
    press(asker, "Ask to join")
    expect(asker.get_by_text("Waiting for an owner")).to_be_visible()
    owner.locator(".tabs").get_by_role("link", name="Members").click()
    press(owner, "Approve")
    expect(owner.get_by_text("cura is now a member.")).to_be_visible()

    owner.get_by_role("link", name="Group settings").click()
    owner.get_by_role("link", name="Delete the group").click()
    press(owner, "Delete the group")
    expect(owner.get_by_text("No groups to join yet")).to_be_visible()


def test_stale_and_doubled_clicks_do_no_harm(page_for, user, collaborator):
    group = services.create(collaborator, name="Shepherds", access="private")
    membership.invite(collaborator, group, user.username)
    page = page_for(collaborator)
    page.goto(f"{group.get_absolute_url()}members/")
    membership.join(user, group)
    press(page, "Cancel the invitation")
    expect(page.get_by_text("no longer waiting")).to_be_visible()
    assert group.memberships.filter(member=user).exists()

    page.goto(f"{group.get_absolute_url()}delete/")
    page.evaluate(
        "window.sent = 0; addEventListener('submit', (e) => { sent++; e.preventDefault(); })"
    )
    page.get_by_role("button", name="Delete the group").dblclick()
    assert page.evaluate("sent") == 1
