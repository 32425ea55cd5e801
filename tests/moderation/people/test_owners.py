import json
from datetime import timedelta
from functools import partial
from io import StringIO

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.contrib.auth import SESSION_KEY
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from moderation.accounts.administrators import owners
from moderation.accounts.deletion import delete_account
from moderation.api import tokens
from moderation.bans.services import ban
from moderation.errors import NotAllowed, Refusal
from moderation.notifications.events import registry
from moderation.owners import recovery, services
from tests import factories
from tests.moderation.people.conftest import PASSWORD
from tests.moderation.test_admin import ACCESS, edit
from tests.races import race

NEW = dict.fromkeys(("new_password1", "new_password2"), "twirly kumquat 7391")


def news(member):
    return [registry[each.event].sentence(each) for each in member.notifications.order_by("pk")]


def recovery_link(*arguments):
    output = StringIO()
    call_command("recover_owner", *arguments, "--json", base_url="http://testserver", stdout=output)
    return json.loads(output.getvalue())["url"]


def test_sharing_needs_the_password_and_a_confirmation(owner, as_owner, user, client_for):
    other, url = factories.owner(), reverse("add_owner", args=[user.pk])
    asked = client_for(owner).post(url, {"username": user.username})
    assert asked.url.startswith(reverse("account_reauthenticate"))
    assert "not the username" in as_owner.post(url, {"username": "someone"}).text
    assert user not in owners()

    as_owner.post(url, {"username": user.username})
    assert set(owners()) == {owner, other, user}
    assert list(user.log.values_list("action", "actor")) == [
        ("role_changed", owner.pk),
        ("owner_added", owner.pk),
    ]
    assert news(user)[-1] == "You are now an owner of this site."
    assert user.username in news(other)[0]
    assert "Made an owner" in Client().get(reverse("log")).text


def test_handing_over_leaves_the_former_owner_a_moderator(owner, as_owner, user):
    data = {"username": user.username, "hands_over": "on"}
    assert as_owner.post(reverse("add_owner", args=[user.pk]), data, follow=True).status_code == 200
    owner.refresh_from_db()
    assert (list(owners()), owner.role, owner.is_staff) == ([user], "moderator", False)
    assert as_owner.get(reverse("manage")).status_code == 403


def test_the_site_is_never_handed_to_someone_who_cannot_act(owner, user):
    user.emailaddress_set.update(verified=False)
    flaws = {"banned_at": timezone.now()}, {"is_demo": True}, {"is_active": False}
    for member in (user, owner, *(factories.member(**flaw) for flaw in flaws)):
        with pytest.raises(Refusal):
            services.hand_over(owner, member)
    assert list(owners()) == [owner]


def test_the_last_owner_stays_even_beside_a_banned_one(owner, as_owner, moderator):
    factories.member(**ACCESS, banned_at=timezone.now())
    page = as_owner.post(reverse("remove_owner", args=[owner.pk]), {"username": owner.username})
    assert "only owner" in page.text
    with pytest.raises(Refusal, match="only owner"):
        delete_account(owner)


def test_an_owner_is_banned_only_after_another_has_ended_their_ownership(owner, moderator):
    other = factories.owner()
    for actor in (moderator, other):
        with pytest.raises(NotAllowed, match="owner cannot be banned"):
            ban(actor, owner, reason="Spam.")
    with pytest.raises(NotAllowed):
        services.end(moderator, owner)
    services.end(other, owner)
    assert news(owner) == ["You are no longer an owner of this site."]
    assert ban(moderator, owner, reason="Spam.").member == owner


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("rival", ["remove each other", "both resign", "resign and leave"])
def test_two_owners_cannot_both_go(moderator, rival):
    one, other = factories.owner(), factories.owner()
    moves = {
        "remove each other": (partial(services.end, one, other), partial(services.end, other, one)),
        "both resign": (partial(services.end, one, one), partial(services.end, other, other)),
        "resign and leave": (partial(services.end, one, one), partial(delete_account, other)),
    }
    [refusal] = filter(None, race(*moves[rival]))
    assert isinstance(refusal, Refusal)
    assert owners().count() == 1


def test_the_admin_also_asks_for_the_password_and_logs(owner, as_owner, user, client_for):
    asked = edit(client_for(owner), user, **ACCESS)
    assert asked.url.startswith(reverse("account_reauthenticate"))
    assert not user.is_superuser
    edit(as_owner, user, **ACCESS)
    edit(as_owner, user)
    assert [each.action for each in user.log.all()] == ["owner_added", "owner_removed"]


def test_a_recovery_link_replaces_the_password_and_the_second_factor_once(owner, as_owner):
    other, client = factories.owner(), Client()
    TOTP.activate(owner, generate_totp_secret())
    tokens.create(owner, "script", ["read"])
    link = recovery_link("Quijano")
    assert client.get(link).status_code == 200
    assert client.post(link, dict.fromkeys(NEW, "short")).context["form"].errors
    assert owner.authenticator_set.exists()

    assert client.post(link, NEW, follow=True).request["PATH_INFO"] == reverse("manage")
    assert (owner.authenticator_set.count(), owner.tokens.count()) == (0, 0)
    assert as_owner.get(reverse("manage")).status_code == 302
    assert "recovery link" in news(other)[0]
    assert owner.log.get().action == "access_restored"
    assert Client().post(link, dict.fromkeys(NEW, PASSWORD)).status_code == 403


def test_a_recovery_link_is_for_one_owner_for_an_hour(owner, monkeypatch):
    other, link = factories.owner(), recovery_link("quijano")
    assert Client().get(link.replace(f"/{owner.pk}/", f"/{other.pk}/")).status_code == 403
    later = (timezone.now() + timedelta(minutes=recovery.LINK_MINUTES + 1)).timestamp()
    with monkeypatch.context() as patch:
        patch.setattr("time.time", lambda: later)
        assert Client().get(link).status_code == 403
    services.end(other, owner)
    assert Client().get(link).status_code == 403


def test_when_the_owner_has_gone_the_operator_names_another(owner, user):
    user.emailaddress_set.update(verified=False)
    with pytest.raises(CommandError, match=r"owners: quijano.*--make-owner"):
        recovery_link(user.username)
    assert Client().post(recovery_link(user.username, "--make-owner"), NEW).status_code == 302
    client = Client()
    client.post(reverse("account_login"), {"login": user.email, "password": NEW["new_password1"]})
    assert client.session[SESSION_KEY] == str(user.pk)
    assert client.get(reverse("manage")).status_code == 200


def test_a_moderator_is_not_told_that_ownership_can_be_earned(moderator, client_for):
    refused = client_for(moderator).get(reverse("manage"))
    assert refused.status_code == 403
    assert "Only an owner of the site can do this." in refused.text
