import json
import re
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from moderation.accounts.deletion import delete_account
from moderation.api import tokens
from moderation.models import Member, Token
from tests import factories
from tests.api.clients import JSON, bearer, error, with_token

ME = "/api/v1/me/"
FORM = {"name": "Thesis", "scopes": ["read"], "days": 30}


@pytest.fixture
def signed_in(client, user):
    """A client whose member has just typed their password."""
    user.set_password("el-toboso-1605")
    user.save()
    client.force_login(user)
    client.post(reverse("account_reauthenticate"), {"password": "el-toboso-1605"})
    return client


def test_a_secret_is_shown_once_and_never_stored(signed_in):
    made = signed_in.post(reverse("tokens"), FORM)
    secret = made.context["secret"]
    assert secret in made.text
    assert "no-store" in made["Cache-Control"]
    assert bearer(secret).get(ME).json()["username"] == "sancho"
    assert secret[4:] not in signed_in.get(reverse("tokens")).text
    assert secret[4:] not in str([Token.objects.values().get(), dict(signed_in.session)])
    assert (Token.objects.get().expires_at - timezone.now()).days == 29


def test_a_reload_makes_no_second_token_but_a_fresh_form_does(signed_in):
    def filled_in():
        hidden = re.findall(r'name="(newest)" value="(\d+)"', signed_in.get(reverse("tokens")).text)
        return FORM | dict(hidden)

    for count in (1, 2):
        form = filled_in()
        assert signed_in.post(reverse("tokens"), form).context["secret"]
        reloaded = signed_in.post(reverse("tokens"), form, follow=True)
        assert Token.objects.count() == count
        assert "That token is already made" in reloaded.text


def test_the_page_asks_the_member_to_prove_who_they_are(client_for, user):
    assert "reauthenticate" in client_for(user).post(reverse("tokens"), FORM)["Location"]
    assert not Token.objects.exists()


def test_the_page_says_when_a_member_has_too_many(signed_in, user):
    for _ in range(tokens.MAX_TOKENS):
        tokens.create(user, "Old", ["read"])
    page = signed_in.post(reverse("tokens"), FORM).text
    assert "Revoke one first" in page
    assert 'value="Thesis"' in page


@pytest.mark.parametrize(
    "end",
    [
        lambda member: member.tokens.update(expires_at=timezone.now()),
        lambda member: member.tokens.all().delete(),
        lambda member: Member.objects.update(is_active=False),
    ],
    ids=["expired", "revoked", "deactivated"],
)
def test_a_dead_token_is_refused_even_where_none_is_needed(user, end):
    client = with_token(user)
    assert client.get(ME).status_code == 200
    end(user)
    for url in (ME, "/api/v1/citations/"):
        response = client.get(url)
        assert error(response) == (401, "authentication_failed")
        assert response["WWW-Authenticate"] == "Bearer"


def test_deleting_the_account_deletes_its_tokens(user):
    with_token(user)
    delete_account(user)
    assert not Token.objects.exists()


def test_a_token_does_only_what_its_scopes_say(user):
    reader, writer = with_token(user, "read"), with_token(user, "account")
    assert error(reader.patch(ME, {"bio": "Squire."}, JSON)) == (403, "missing_scope")
    assert error(reader.get(f"{ME}data/")) == (403, "missing_scope")
    assert error(writer.get(ME)) == (403, "missing_scope")
    assert writer.patch(ME, {"bio": "Squire."}, JSON).status_code == 200


@pytest.mark.parametrize("route", ["tokens", "delete_account"])
def test_a_token_opens_no_account_page(user, route):
    client = Client(headers={"Authorization": f"Bearer {tokens.create(user, 'A', ['account'])[1]}"})
    assert "/login/" in client.post(reverse(route), FORM | {"username": "sancho"})["Location"]


def test_a_session_writes_only_with_its_csrf_token(user):
    client = Client(enforce_csrf_checks=True)
    client.force_login(user)
    assert error(client.patch(ME, {"bio": "Squire."}, JSON)) == (403, "permission_denied")


def test_use_is_noted_once_an_hour(user):
    client = with_token(user)

    def writes():
        with CaptureQueriesContext(connection) as queries:
            client.get(ME)
        # psycopg gives no text for a prepared statement, and only reads are prepared.
        return sum(not (query["sql"] or "SELECT").startswith("SELECT") for query in queries)

    assert [writes(), writes()] == [1, 0]
    Token.objects.update(last_used_at=timezone.now() - timedelta(hours=2))
    assert writes() == 1


def test_an_operator_makes_a_token(user):
    output = StringIO()
    call_command("create_token", "Sancho", "--scope=account", "--json", stdout=output)
    made = json.loads(output.getvalue())
    assert (made["scopes"], made["expires_at"]) == (["account"], None)
    assert bearer(made["token"]).patch(ME, {}, JSON).json()["username"] == "sancho"


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["nobody"], "No member"),
        (["sancho", "--days=0"], "--days"),
        (["sancho", "--label="], "--l"),
    ],
)
def test_the_command_names_bad_input(user, args, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("create_token", *args)


def test_a_token_that_may_not_read_sees_only_what_is_public(user):
    pending = reverse("api:citation", args=[factories.citation(user).pk])
    assert with_token(user, "read").get(pending).status_code == 200
    assert error(with_token(user, "contribute").get(pending)) == (404, "not_found")


def test_a_scope_gives_nothing_that_the_role_does_not(user, moderator):
    url = reverse("api:vote", args=[factories.citation(user).contribution_id])

    def approve(member, scope):
        return with_token(member, scope).post(url, {"approves": True}, JSON)

    assert error(approve(factories.member(), "moderate")) == (403, "permission_denied")
    assert error(approve(moderator, "contribute")) == (403, "missing_scope")
    assert approve(moderator, "moderate").json()["state"] == "approved"
