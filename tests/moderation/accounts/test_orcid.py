"""The whole exchange, against a loopback server that answers as ORCID does."""

import json
import re
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from urllib.parse import parse_qs, urlsplit

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from allauth.socialaccount.models import SocialAccount
from allauth.socialaccount.providers.orcid.views import OrcidOAuth2Adapter
from django.contrib.auth import SESSION_KEY
from django.urls import reverse
from django.utils import timezone

from moderation.models import Member
from tests import factories

ID = "0000-0002-1825-0097"


class StandIn(BaseHTTPRequestHandler):
    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        is_known = (form["code"], form["client_secret"]) == (["granted"], ["secret"])
        self.answer(200 if is_known else 401, {"access_token": "token", "orcid": ID})

    def do_GET(self):
        if self.server.is_locked:
            return self.answer(409, {"error-code": 9018})
        name = {"given-names": {"value": "Josiah"}, "family-name": {"value": "Carberry"}}
        emails = {"email": [{"email": email, "verified": True} for email in self.server.emails]}
        person = {"name": name, "emails": emails}
        return self.answer(200, {"orcid-identifier": {"path": ID}, "person": person})

    def answer(self, status, body):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())


@pytest.fixture
def orcid(db, settings, monkeypatch):
    settings.SOCIALACCOUNT_PROVIDERS = {"orcid": {"APP": {"client_id": "APP", "secret": "secret"}}}
    with HTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.emails, server.is_locked = [], False
        base = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(OrcidOAuth2Adapter, "access_token_url", f"{base}/oauth/token")
        monkeypatch.setattr(OrcidOAuth2Adapter, "profile_url", f"{base}/v3.0/%s/record")
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def visit_orcid(client, process="login", code="granted", **answer):
    away = client.post(reverse("orcid_login"), {"process": process})
    [state] = parse_qs(urlsplit(away["Location"]).query)["state"]
    answer |= {"code": code, "state": state}
    return client.get(reverse("orcid_callback"), answer, follow=True)


def test_without_credentials_orcid_is_absent(db, client):
    assert "ORCID" not in client.get(reverse("account_login")).text
    assert client.post(reverse("orcid_login")).status_code == 404


@pytest.mark.parametrize("emails", [[], ["josiah@example.org"]])
def test_a_newcomer_confirms_an_address_whether_or_not_orcid_gives_one(
    orcid, client, mailoutbox, emails
):
    orcid.emails = emails
    assert "Continue with ORCID" in client.get(reverse("account_login")).text
    form = visit_orcid(client).context["form"]
    assert form.initial == {"display_name": "Josiah Carberry", "email": "".join(emails)}
    signup = reverse("socialaccount_signup")
    assert re.search('"/pages/privacy/">privacy notice.*"/licence/"', client.get(signup).text, re.S)
    assert "email" in client.post(signup, {"username": "josiah"}).context["form"].errors
    client.post(signup, {**form.initial, "username": "josiah", "email": "josiah@example.org"})
    assert SESSION_KEY not in client.session

    client.post(re.search(r"http://\S+/confirm-email/\S+", mailoutbox[0].body)[0])
    client.logout()
    visit_orcid(client)
    member = Member.objects.get(pk=client.session[SESSION_KEY])
    assert (str(member), member.orcid) == ("Josiah Carberry", ID)
    assert SocialAccount.objects.get().extra_data == {}
    # With no password, a mailed code is how they prove who they are.
    asked = client.get(reverse("delete_account"))["Location"]
    assert asked.startswith(reverse("account_request_reauthentication_code"))


def test_an_address_from_orcid_does_not_open_the_account_that_has_it(orcid, client, user):
    orcid.emails = [user.email]
    visit_orcid(client)
    client.post(reverse("socialaccount_signup"), {"username": "josiah", "email": user.email})
    assert SESSION_KEY not in client.session
    assert user.orcid == ""


def test_a_member_connects_and_disconnects_their_id(orcid, client_for):
    member = factories.member(password="a long enough phrase")
    client = client_for(member)
    page = visit_orcid(client, "connect").text
    assert all(words in page for words in (ID, "Your ORCID iD is connected.", "Disconnect this iD"))
    chosen = {"account": SocialAccount.objects.get().pk}
    response = client.post(reverse("socialaccount_connections"), chosen, follow=True)
    assert "Your ORCID iD is disconnected." in response.text
    assert member.orcid == ""


def test_an_id_that_another_account_has_is_refused(orcid, client_for, user):
    SocialAccount.objects.create(user=factories.member(), provider="orcid", uid=ID)
    assert "ORCID iD is connected to another" in visit_orcid(client_for(user), "connect").text


def test_a_member_with_no_password_is_led_to_set_one_before_disconnecting(orcid, client_for, user):
    user.set_unusable_password()
    user.save()
    SocialAccount.objects.create(user=user, provider="orcid", uid=ID)
    page = client_for(user).get(reverse("socialaccount_connections")).text
    assert f'href="{reverse("account_set_password")}?next=' in page
    assert "Disconnect this iD" not in page


@pytest.mark.parametrize("host", ["orcid.org", "sandbox.orcid.org"])
def test_members_see_a_link_to_each_others_record_until_a_ban(client_for, user, settings, host):
    app = {"client_id": "APP", "secret": "secret"}
    settings.SOCIALACCOUNT_PROVIDERS = {"orcid": {"APP": app, "BASE_DOMAIN": host}}
    SocialAccount.objects.create(user=user, provider="orcid", uid=ID)
    assert ID not in client_for(None).get(user.get_absolute_url()).text
    client = client_for(factories.member())
    assert f'href="https://{host}/{ID}"' in client.get(user.get_absolute_url()).text
    Member.objects.filter(pk=user.pk).update(banned_at=timezone.now())
    assert ID not in client.get(user.get_absolute_url()).text


def test_a_demo_account_cannot_connect_an_id(orcid, client_for):
    visit_orcid(client_for(factories.member(is_demo=True)), "connect")
    assert not SocialAccount.objects.exists()


def test_orcid_does_not_skip_the_second_factor(orcid, client, user):
    SocialAccount.objects.create(user=user, provider="orcid", uid=ID)
    TOTP.activate(user, generate_totp_secret())
    assert visit_orcid(client).request["PATH_INFO"] == reverse("mfa_authenticate")
    assert SESSION_KEY not in client.session


@pytest.mark.parametrize(("code", "is_locked"), [("stale", False), ("granted", True)])
def test_a_refusal_from_orcid_gets_an_error_page(orcid, client, code, is_locked):
    orcid.is_locked = is_locked
    response = visit_orcid(client, code=code)
    assert response.templates[0].name == "socialaccount/authentication_error.html"


@pytest.mark.parametrize(
    ("error", "heading"),
    [("access_denied", "You cancelled at ORCID"), ("server_error", "ORCID iD could not be")],
)
def test_an_attempt_that_fails_leads_back_to_where_it_began(
    orcid, client_for, user, error, heading
):
    for member, process, route in [
        (None, "login", "account_login"),
        (user, "connect", "socialaccount_connections"),
    ]:
        page = visit_orcid(client_for(member), process, error=error).text
        assert heading in page
        assert f'href="{reverse(route)}">Back to' in page
