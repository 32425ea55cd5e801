"""Finding and appointing members."""

import pytest
from django.contrib.auth.models import Permission
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from moderation.accounts import assignments
from moderation.api import tokens
from moderation.errors import NotAllowed
from tests import factories
from tests.moderation.test_admin import edit


def found(client, **query):
    page = client.get(reverse("manage_members"), query)
    names = [member.username for member in page.context["members"]]
    answer = client.get(reverse("api:members"), query).json()
    assert [member["username"] for member in answer["results"]] == names
    return names


def test_members_are_found_whatever_the_case_and_accents(as_owner):
    factories.member("mz", display_name="María de ZAYAS")
    factories.member("Łucja", display_name="أحمد Éluard")
    for query in ("maria zay", "Zayás", "MZ", "mz@example.org"):
        assert found(as_owner, q=query) == ["mz"]
    for query in ("lucja", "eluard", "احمد"):
        assert found(as_owner, q=query) == ["Łucja"]
    assert found(as_owner, q="%") == []


def test_the_list_is_filtered_by_role(as_owner, moderator):
    factories.member("gines", banned_at=timezone.now())
    factories.member("former", closed_at=timezone.now())
    expected = {"moderator": ["cura", "quijano"], "owner": ["quijano"], "user": ["gines"]}
    expected |= {"banned": ["gines"], "appointed": ["cura", "quijano"], "collaborator": []}
    assert {role: found(as_owner, role=role) for role in expected} == expected


def test_only_owners_see_and_search_addresses(owner, moderator, client_for):
    client, secret = client_for(moderator), tokens.create(owner, "reader", ["read"])[1]
    assert found(client, q="quij") == ["quijano"]
    assert found(client, q="example.org") == []
    assert owner.email not in client.get(reverse("manage_members")).text
    for each in (client, Client(headers={"Authorization": f"Bearer {secret}"})):
        assert {row["email"] for row in each.get(reverse("api:members")).json()["results"]} == {""}


def test_an_owner_appoints_from_a_members_page_and_hands_the_role_back(owner, as_owner, user):
    url = reverse("appoint", args=[user.pk])
    assert url in as_owner.get(user.get_absolute_url()).text
    as_owner.post(url, {"role": "moderator", "reason": "Our editor."})
    assert user.notifications.get().details["reason"] == "Our editor."
    api, back = reverse("api:appoint", args=[user.username]), {"role": "earned", "reason": "Left."}
    assert as_owner.put(api, back, "application/json").json()["is_appointed"] is False
    assert [(each.actor, each.reason, each.details["appointed"]) for each in user.log.all()] == [
        (owner, "Our editor.", True),
        (owner, "Left.", False),
    ]


def test_the_last_moderator_is_refused_and_keeps_what_was_typed(owner, as_owner):
    page = as_owner.post(reverse("appoint", args=[owner.pk]), {"role": "user", "reason": "Tired"})
    assert all(words in page.text for words in ("last moderator", "Tired"))


def test_only_owners_appoint_even_in_the_admin(owner, client_for):
    staff = factories.member(role="moderator", is_staff=True)
    staff.user_permissions.add(Permission.objects.get(codename="change_member"))
    with pytest.raises(NotAllowed):
        assignments.assign(owner, "user", actor=staff)
    assert "Only an owner" in edit(client_for(staff), owner, appointment="user").text
    factories.owner()
    page = edit(client_for(staff), owner, appointment="moderator", is_active=False)
    assert "Only an owner" in page.text
    assert (owner.role, owner.is_active) == ("moderator", True)


def test_appointing_says_that_a_member_is_banned(as_owner, user):
    url = reverse("appoint", args=[user.pk])
    assert "until the ban is lifted" not in as_owner.get(url).text
    user.banned_at = timezone.now()
    user.save()
    assert "until the ban is lifted" in as_owner.get(url).text
