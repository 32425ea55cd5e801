"""Who may sign up, and the screening of usernames."""

import re

import pytest
from django.contrib.auth import SESSION_KEY
from django.test import Client
from django.urls import reverse

from moderation.accounts import first_moderator
from moderation.errors import Conflict, Refusal
from moderation.invitations import services as invitations
from moderation.models import Member
from moderation.site.settings import change
from moderation.spam import holding
from tests import factories
from tests.moderation.accounts.test_orcid import orcid as orcid
from tests.moderation.accounts.test_orcid import visit_orcid
from tests.moderation.people.conftest import PASSWORD, account

SPAM = "www.cheap-essays.example"


def sign_up(name, email="new@example.edu"):
    return Client().post(reverse("account_signup"), account(name, email=email), follow=True)


@pytest.mark.parametrize(
    ("email", "is_admitted"),
    [
        ("a@Example.EDU", True),
        ("a@history.example.edu", True),
        ("a@notexample.edu", False),
        ("a@example.edu.example.org", False),
        ('"a@example.edu"@example.org', False),
    ],
)
def test_listed_domains_admit_themselves_and_their_subdomains(as_owner, email, is_admitted):
    as_owner.post(reverse("manage_signup"), {"signup": "domains", "signup_domains": "example.edu"})
    page = sign_up("dorotea", email).text
    assert Member.objects.filter(username="dorotea").exists() == is_admitted
    assert ("does not take sign-ups" in page) != is_admitted


def test_the_pages_say_what_applies_and_members_still_sign_in(owner):
    with pytest.raises(Refusal, match="at least one mail domain"):
        change(owner, {"signup": "domains"})
    change(owner, {"signup": "domains", "signup_domains": "example.edu"})
    page = Client().get(reverse("account_signup")).text
    assert all(words in page for words in ("Institutional sign-up", "invitation: example.edu"))

    change(owner, {"signup": "invitation"})
    page = sign_up("dorotea").text
    assert all(words in page for words in ("Join by invitation", "Membership is by invitation"))
    assert Member.objects.count() == 1
    client = Client()
    client.post(reverse("account_login"), {"login": "quijano", "password": PASSWORD})
    assert SESSION_KEY in client.session


def test_an_address_cannot_be_changed_before_it_is_confirmed(owner, client):
    change(owner, {"signup": "domains", "signup_domains": "example.edu"})
    client.post(reverse("account_signup"), account("dorotea", email="a@example.edu"))
    for name in ("account_email", "account_email_verification_sent"):
        client.post(reverse(name), {"email": "a@example.org", "action_add": "", "action": "change"})
    addresses = Member.objects.get(username="dorotea").emailaddress_set
    assert [each.email for each in addresses.all()] == ["a@example.edu"]


def test_orcid_is_no_way_round_the_rule(owner, orcid, client):
    orcid.emails, url = ["josiah@example.org"], reverse("socialaccount_signup")
    change(owner, {"signup": "domains", "signup_domains": "example.edu"})
    visit_orcid(client)
    refused = client.post(url, {"username": "josiah", "email": "josiah@example.org"})
    assert "does not take sign-ups" in refused.text

    change(owner, {"signup": "invitation"})
    assert "Membership is by invitation" in visit_orcid(Client()).text
    client.post(url, {"username": "josiah", "email": "josiah@example.edu"})
    assert Member.objects.count() == 1

    change(owner, {"signup": "domains"})
    client.post(url, {"username": "josiah", "email": "josiah@example.edu"})
    addresses = Member.objects.get(username="josiah").emailaddress_set
    assert [each.email for each in addresses.all()] == ["josiah@example.edu"]


@pytest.mark.parametrize("rule", ["domains", "invitation"])
def test_the_first_owners_link_works_under_any_rule(db, client, settings, rule):
    settings.SIGNUP_POLICY, settings.SIGNUP_DOMAINS = rule, ["example.edu"]
    client.post(first_moderator.link(), account("cide", email="cide@example.org"))
    assert Member.objects.get().is_superuser


@pytest.mark.parametrize(
    ("name", "is_held"),
    [(SPAM, True), ("Essays4u.COM", True), ("ana.de", False), ("a@example.com", False)],
)
def test_a_username_that_is_a_link_is_held(db, name, is_held):
    page = sign_up(name).text
    assert (Member.objects.get().username != name) == is_held
    assert ("A moderator will read your username" in page) == is_held
    assert [held.texts for held in holding.waiting()] == [{"username": name}] * is_held


def test_a_held_username_shows_nowhere_until_it_is_published(owner, no_mail):
    [sent] = invitations.invite(
        owner, ["a@example.edu"], role="collaborator", language="en", site_url=""
    )
    Client().post(sent.link, account(SPAM))
    member = Member.objects.get(email="a@example.edu")
    assert member.username in Client().get(reverse("log")).text
    for url in (reverse("log"), reverse("rankings"), member.get_absolute_url()):
        assert SPAM not in Client().get(url).text
    holding.decide(owner, holding.waiting().get(), release=True)
    assert SPAM in Client().get(reverse("log")).text


def test_a_username_given_after_orcid_is_screened(orcid, client):
    visit_orcid(client)
    client.post(reverse("socialaccount_signup"), {"username": SPAM, "email": "a@example.edu"})
    assert re.fullmatch("member-[0-9a-f]{8}", Member.objects.get().username)


def test_a_member_replaces_a_stand_in_once_and_that_is_screened_too(owner, client_for):
    sign_up(SPAM)
    member, url = Member.objects.get(email="new@example.edu"), reverse("choose_username")
    client = client_for(member)
    holding.decide(owner, holding.waiting().get(), release=False)
    assert url in client.get(reverse("edit_profile")).text
    assert client.post(url, {"username": "QUIJANO"}).context["form"].errors
    client.post(url, {"username": "essays.shop"})
    assert holding.waiting().get().texts == {"username": "essays.shop"}
    for name in ("dorotea", "luscinda"):
        client.post(url, {"username": name})
    member.refresh_from_db()
    assert (member.username, holding.waiting().count()) == ("dorotea", 0)


def test_a_username_taken_meanwhile_is_not_published(owner):
    sign_up(SPAM)
    factories.member(SPAM.upper())
    with pytest.raises(Conflict, match="taken this username"):
        holding.decide(owner, holding.waiting().get(), release=True)


def test_domains_are_read_as_people_write_them(as_owner):
    url, rule = reverse("manage_signup"), {"signup": "domains"}
    refused = as_owner.post(url, rule | {"signup_domains": "example.edu ana@example.org"})
    assert "“ana@example.org” is not a mail domain" in refused.text
    as_owner.post(url, rule | {"signup_domains": "@Example.edu; example.org example.net"})
    assert "example.edu, example.org, example.net" in Client().get(reverse("account_signup")).text
