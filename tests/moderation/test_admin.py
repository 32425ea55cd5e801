import re
from collections import defaultdict
from functools import partial

import pytest
from django.contrib import admin
from django.contrib.auth.models import Group, Permission
from django.urls import reverse

from escrutinio.models import SiteProfile
from moderation.accounts.deletion import delete_account
from moderation.bans.services import ban
from moderation.models import Batch, Content, Contribution, LogEntry, Member, Role, Vote
from tests import factories
from tests.races import race

pytestmark = pytest.mark.django_db


@pytest.fixture
def owner(client, moderator):
    Member.objects.filter(pk=moderator.pk).update(is_staff=True, is_superuser=True)
    client.force_login(moderator)
    return moderator


def edit(client, member, **changes):
    url = reverse("admin:moderation_member_change", args=[member.pk])
    response = client.post(url, {"appointment": "earned", "is_active": True} | changes)
    member.refresh_from_db()
    return response


def open_form(client, member):
    """What a browser would post back, untouched."""
    page = client.get(reverse("admin:moderation_member_change", args=[member.pk]))
    shown = {field.name: field.value() or "" for field in page.context["adminform"].form}
    hidden = defaultdict(list)
    pattern = r'type="hidden" name="(initial-\w+)"(?: value="([^"]*)")?'
    for name, value in re.findall(pattern, page.text):
        hidden[name].append(value)
    return shown | hidden | {"groups": shown["groups"] or []}


def test_signing_in_goes_through_the_sites_own_page(client):
    response = client.get(reverse("admin:index"), follow=True)
    assert response.request["PATH_INFO"] == reverse("account_login")


def test_a_moderator_who_is_not_staff_is_kept_out(client, moderator):
    client.force_login(moderator)
    assert client.get(reverse("admin:index"), follow=True).status_code == 403


def test_the_owner_names_the_site_and_the_admin_takes_that_name(client, owner):
    form_url = client.get(reverse("admin:escrutinio_siteprofile_changelist")).url
    for name in ("Lope", "Calderón Studies"):
        client.post(form_url, {"name": name, "description": "Plays."})
    assert SiteProfile.objects.get().name == "Calderón Studies"
    assert "| Calderón Studies</title>" in client.get(reverse("admin:index")).text


def test_members_are_found_by_search_and_filter(client, owner):
    sancho = factories.member("sancho", role="collaborator")
    factories.member("sanchica")
    url = reverse("admin:moderation_member_changelist")
    response = client.get(url, {"q": "sanch", "role__exact": "collaborator"})
    assert list(response.context["cl"].result_list) == [sancho]


def test_an_appointment_is_logged_once_with_its_actor(client, owner, user):
    edit(client, user, appointment="collaborator", affiliation="Barataria")
    assert (user.role, user.is_appointed, user.affiliation) == ("collaborator", True, "Barataria")
    assert user.log.get().actor == owner

    edit(client, user, appointment="earned")
    assert not user.is_appointed
    assert user.log.count() == 2


def test_a_stale_form_changes_only_what_was_typed_in_it(client, owner, user):
    stale = open_form(client, user)
    edit(client, user, appointment="collaborator", is_active=False)
    edit(client, user, **stale | {"affiliation": "Barataria"})
    assert (user.affiliation, user.is_appointed, user.is_active) == ("Barataria", True, False)


def test_a_stale_form_does_not_bring_back_a_banned_profile(client, owner, user):
    edit(client, user, bio="Cheap essays")
    stale = open_form(client, user)
    ban(owner, user, reason="Spam.")
    assert edit(client, user, **stale).status_code == 302
    assert user.bio == ""


@pytest.mark.parametrize("was_in_group", [False, True])
def test_a_stale_form_keeps_a_change_of_groups(client, owner, user, was_in_group):
    editors = Group.objects.create(name="Editors")
    before, after = ([editors], []) if was_in_group else ([], [editors])
    user.groups.set(before)
    stale = open_form(client, user)
    edit(client, user, **stale | {"groups": [each.pk for each in after]})
    assert list(user.groups.all()) == after
    assert edit(client, user, **stale | {"affiliation": "Barataria"}).status_code == 302
    assert list(user.groups.all()) == after


@pytest.mark.parametrize("before", [{"appointment": "user"}, {"is_active": False}])
def test_a_stale_form_is_not_refused_for_what_it_leaves_alone(client, owner, user, before):
    edit(client, user, **before)
    stale = open_form(client, user)
    edit(client, user, appointment="moderator")
    edit(client, owner, appointment="user", is_staff=True, is_superuser=True)
    assert edit(client, user, **stale | {"affiliation": "Barataria"}).status_code == 302
    assert (user.affiliation, user.role, user.is_active) == ("Barataria", Role.MODERATOR, True)


def test_a_form_that_fails_elsewhere_appoints_nobody(client, owner, user):
    edit(client, user, appointment="moderator", display_name="x" * 101)
    assert user.role == Role.USER
    assert not user.log.exists()


def test_points_and_role_cannot_be_typed_in(client, owner, user):
    assert edit(client, user, standing=99, role="moderator").status_code == 302
    assert (user.standing, user.role) == (0, Role.USER)


def test_a_member_can_be_deactivated(client, owner, user):
    edit(client, user, is_active=False)
    assert not user.is_active


@pytest.mark.parametrize("change", [{"appointment": "user"}, {"is_active": False}])
def test_the_last_moderator_cannot_be_removed(client, owner, change):
    response = edit(client, owner, is_staff=True, is_superuser=True, **change)
    [(field, [error])] = response.context["adminform"].form.errors.items()
    assert field in change
    assert "last moderator" in error
    assert (owner.role, owner.is_active) == (Role.MODERATOR, True)


ACCESS = {"is_active": True, "is_staff": True, "is_superuser": True}


@pytest.mark.parametrize("flag", ACCESS)
def test_the_only_administrator_keeps_their_access_until_there_is_another(client, owner, flag):
    factories.member(role="moderator", **ACCESS | {flag: False})
    factories.member(role="moderator")
    change = ACCESS | {"appointment": "moderator", flag: False}
    errors = edit(client, owner, **change).context["adminform"].form.errors
    assert list(errors) == [flag]
    assert "cura is the only owner" in errors[flag][0]
    assert getattr(owner, flag)

    factories.member(**ACCESS)
    edit(client, owner, **change)
    assert not getattr(owner, flag)


def test_lesser_staff_cannot_deactivate_the_only_administrator(client, user):
    administrator = factories.member(**ACCESS)
    Member.objects.filter(pk=user.pk).update(is_staff=True)
    user.user_permissions.add(Permission.objects.get(codename="change_member"))
    client.force_login(user)
    assert "only owner" in edit(client, administrator, is_active=False).text
    assert administrator.is_active


@pytest.mark.django_db(transaction=True)
def test_the_last_two_administrators_cannot_both_delete_their_accounts():
    both = [factories.member(**ACCESS) for _ in range(2)]
    outcomes = race(*(partial(delete_account, each) for each in both))
    [refusal] = filter(None, outcomes)
    assert "only owner" in str(refusal)
    assert Member.objects.filter(**ACCESS).count() == 1


def test_a_demo_account_cannot_become_staff(client, owner):
    demo = Member.objects.create_user("demo-user", is_demo=True)
    assert "cannot be staff" in edit(client, demo, is_staff=True).text
    assert not demo.is_staff


def test_only_a_superuser_hands_out_staff_rights(client, user):
    Member.objects.filter(pk=user.pk).update(is_staff=True)
    user.user_permissions.add(Permission.objects.get(codename="change_member"))
    client.force_login(user)
    edit(client, user, is_superuser=True, affiliation="Barataria")
    assert (user.affiliation, user.is_superuser) == ("Barataria", False)


def test_members_are_neither_added_nor_deleted(client, owner, user):
    urls = [
        reverse("admin:moderation_member_add"),
        reverse("admin:moderation_member_delete", args=[user.pk]),
    ]
    assert [client.post(url, {"post": "yes"}).status_code for url in urls] == [403, 403]
    bulk = {"action": "delete_selected", "_selected_action": user.pk, "post": "yes"}
    client.post(reverse("admin:moderation_member_changelist"), bulk)
    assert Member.objects.filter(pk=user.pk).exists()


def test_no_admin_page_or_inline_holds_a_model_of_the_ledger():
    admins = admin.site._registry
    models = {*admins, *(inline.model for page in admins.values() for inline in page.inlines)}
    ledger = (Batch, Content, Contribution, LogEntry, Vote)
    assert Member in models
    assert [model for model in models if issubclass(model, ledger)] == []
