import json
import time
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from threading import Barrier

import pytest
from django.contrib.auth import get_user
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.urls import reverse

from moderation.accounts import demo_links, first_moderator
from moderation.errors import Conflict
from moderation.models import Action, Member, Role

pytestmark = pytest.mark.django_db

PASSWORD = "windmills-at-dawn"


def printed(*arguments):
    output = StringIO()
    call_command("sign_in_links", *arguments, base_url="http://testserver/", stdout=output)
    return output.getvalue()


def links():
    return json.loads(printed("--json"))


def account(name):
    email = f"{name}@example.org"
    return {"username": name, "email": email, "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def demo():
    return Member.objects.create_user("demo-moderator", is_demo=True, role=Role.MODERATOR)


def test_an_empty_site_tells_its_owner_what_to_do_first():
    text = printed()
    assert "http://testserver/accounts/first/" in text
    assert reverse("manage") in text
    assert "import_citations" in text


def test_the_link_makes_the_owner_a_moderator_who_runs_the_admin(client, mailoutbox):
    client.post(links()["first_moderator"], account("cide"))

    owner = get_user(client)
    assert (owner.role, owner.is_appointed) == (Role.MODERATOR, True)
    assert (owner.is_staff, owner.is_superuser) == (True, True)
    assert owner.log.get().action == Action.ROLE_CHANGED
    assert links()["first_moderator"] is None

    client.logout()
    client.post(reverse("account_login"), {"login": "cide@example.org", "password": PASSWORD})
    assert get_user(client) == owner
    assert mailoutbox == []


def test_a_used_link_stays_spent_even_if_the_site_loses_its_moderator(client):
    url = links()["first_moderator"]
    client.post(url, account("cide"))
    assert Client().post(url, account("second")).status_code == 403

    Member.objects.update(is_active=False)
    assert Client().post(url, account("second")).status_code == 403
    assert Member.objects.count() == 1
    assert Client().get(links()["first_moderator"]).status_code == 200


def test_a_failed_form_does_not_spend_the_link(client):
    Member.objects.create_user("taken", email="cide@example.org")
    url = links()["first_moderator"]
    assert "already has this address" in client.post(url, account("cide")).text
    client.post(url, account("hamete"))
    assert get_user(client).is_superuser


@pytest.mark.django_db(transaction=True)
def test_two_claims_at_once_make_one_owner():
    token = first_moderator.link().split("/")[-2]
    start = Barrier(2)

    def claim(name):
        start.wait()
        try:
            return first_moderator.claim(token, lambda: Member.objects.create_user(name))
        except Conflict:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        owners = list(filter(None, pool.map(claim, ["cide", "hamete"])))
    assert owners == list(Member.objects.all())
    assert len(owners) == 1


def test_links_expire(client, demo, monkeypatch):
    urls = [first_moderator.link(), demo_links.link(demo)]
    later = time.time() + (demo_links.LINK_DAYS + 1) * 24 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    assert [client.get(url).status_code for url in urls] == [403, 403]


def test_a_link_cut_short_says_so(client, demo):
    for url in (first_moderator.link(), demo_links.link(demo)):
        response = client.get(url[:-4] + "/")
        assert response.status_code == 403
        assert "incomplete" in response.text


def test_a_demo_link_signs_in_and_the_owner_is_still_invited(client, demo):
    client.get(links()["demo"][0]["url"])
    assert get_user(client) == demo
    assert links()["first_moderator"]


@pytest.mark.parametrize("change", [{"is_demo": False}, {"is_staff": True}, {"is_active": False}])
def test_a_demo_link_opens_nothing_but_an_ordinary_demo_account(client, demo, change):
    url = demo_links.link(demo)
    Member.objects.update(**change)
    assert client.get(url).status_code == 403
    assert not get_user(client).is_authenticated
    assert links()["demo"] == []


def test_a_demo_account_cannot_be_given_a_password(client, demo):
    client.get(demo_links.link(demo))
    data = {"password1": PASSWORD, "password2": PASSWORD}
    assert "cannot have a password" in client.post(reverse("account_set_password"), data).text
    demo.refresh_from_db()
    assert not demo.has_usable_password()


def test_a_base_url_needs_its_scheme():
    with pytest.raises(CommandError, match="must begin with http"):
        call_command("sign_in_links", base_url="example.org")
