import pytest
from django.urls import reverse

from bibliography.site_pages import services as pages
from escrutinio.models import Backup, SiteProfile
from moderation import roles
from moderation.accounts import first_moderator
from moderation.checklist import steps
from moderation.site import settings
from tests import factories

pytestmark = pytest.mark.django_db


def done():
    return {item.step.name for item in steps.checklist().items if item.state == "done"}


def finish(*slugs, is_draft=False):
    for slug in slugs:
        pages.write(None, slug, "en", "A title", "Our own words.", is_draft=is_draft)


def mark(client, name, state):
    return client.post(reverse("mark_step", args=[name]), {"state": state}, follow=True)


def test_the_first_owner_lands_on_a_list_with_nothing_done(client):
    passwords = dict.fromkeys(["password1", "password2"], "windmills-at-dawn")
    account = {"username": "cide", "email": "cide@example.org", **passwords}
    page = client.post(first_moderator.link(), account, follow=True)
    assert page.redirect_chain == [(reverse("manage"), 302)]
    assert done() == set()
    for step in page.context["checklist"].to_do:
        assert client.get(step.url, follow=True).status_code == 200


@pytest.mark.parametrize(
    ("name", "deed"),
    [
        ("name", lambda: SiteProfile(name="Cervantes Studies").save()),
        ("scope", lambda: finish("about")),
        ("pages", lambda: finish("guidelines", "how-to-cite", "privacy")),
        ("licence", lambda: settings.change(None, {"licence": "CC0-1.0"})),
        ("import", factories.citation),
        ("invite", lambda: roles.appoint(factories.member(), "moderator")),
        ("rules", lambda: settings.change(None, {"quality": "beta"})),
        ("backup", lambda: Backup.objects.create(origin="command", file="/site.zip")),
    ],
)
def test_a_step_follows_the_sites_state(owner, name, deed):
    roles.appoint(owner, "moderator")
    deed()
    assert done() == {name}


def test_what_only_looks_like_a_step_does_not_count(owner, user):
    finish("about", "privacy", is_draft=True)
    finish("guidelines", "how-to-cite")
    factories.citation(user)
    factories.citation(factories.member(role="moderator", is_demo=True))
    roles.appoint(factories.member(is_demo=True), "moderator")
    Backup.objects.create(origin="scheduled", error="The disk is full.")
    assert done() == set()


def test_only_the_rules_can_be_declared_done(client_for, owner):
    client = client_for(owner)
    mark(client, "rules", "done")
    assert "ticked off by itself" in mark(client, "backup", "done").text
    assert "Use one of" in mark(client, "backup", "finished").text
    assert mark(client, "nothing", "done").status_code == 404
    assert done() == {"rules"}


def test_owners_alone_are_reminded_until_nothing_is_left(client_for, owner, moderator):
    client = client_for(owner)
    assert "Set up your site" in client.get("/").text
    assert "The shelves are empty" not in client.get("/").text
    assert "Set up your site" not in client_for(moderator).get("/").text
    for name in steps.registry:
        page = mark(client, name, "set_aside")
    assert "Your site is set up" in page.text
    assert "Set up your site" not in client.get("/").text
    assert "The shelves are empty" in client.get("/").text

    url = reverse("api:checklist_step", args=["mail"])
    listed = client.put(url, {"state": "to_do"}, "application/json").json()["steps"]
    assert [step["name"] for step in listed if step["state"] == "to_do"] == ["mail"]
    assert "1 step left" in client.get("/").text
