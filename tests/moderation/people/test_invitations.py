import re
from datetime import timedelta
from functools import partial

import pytest
from django.contrib.auth import SESSION_KEY
from django.core import serializers
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from moderation import tasks
from moderation.accounts.deletion import delete_account
from moderation.api import tokens
from moderation.errors import NotAllowed
from moderation.invitations import services
from moderation.models import Invitation, LogEntry, Member, StoredAnswer
from moderation.owners import recovery
from moderation.owners import services as ownership
from moderation.site.settings import change
from reputation.evidence.verification import verified_members
from tests import factories
from tests.moderation.people.conftest import PASSWORD, account
from tests.races import race

ADDRESS = "dorotea@example.edu"


def link_in(text):
    return re.search(r"http://testserver/accounts/invitation/[\w-]+/", text)[0]


def post_invitations(client, emails=ADDRESS, **fields):
    data = {"emails": emails, "role": "moderator", "language": "en"} | fields
    return client.post(reverse("invitations"), data)


@pytest.fixture
def link(as_owner, mailoutbox):
    post_invitations(as_owner)
    return link_in(mailoutbox[-1].body)


def age(days):
    Invitation.objects.update(sent_at=timezone.now() - timedelta(days=days))


def test_each_address_gets_its_own_link_in_the_chosen_language(as_owner, mailoutbox):
    typed = 'A@example.edu, "Panza, Sancho" <b@example.edu>;\r\nc@example.edu a@example.edu'
    response = post_invitations(as_owner, typed, note="Come & see", language="es")
    assert [mail.to for mail in mailoutbox] == [[f"{each}@example.edu"] for each in "abc"]
    assert len({link_in(mail.body) for mail in mailoutbox}) == 3
    assert all(words in mailoutbox[0].body for words in ("Come & see", "Moderador"))
    assert "/accounts/invitation/" not in as_owner.get(response.url).text


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("a@example.edu, sancho", "“sancho” is not an email address"),
        (" ".join(f"a{number}@example.edu" for number in range(51)), "from 1 to 50"),
        (",", "from 1 to 50"),
        (f"a@example.edu {ADDRESS.upper()}", f"Already invited: {ADDRESS}"),
    ],
)
def test_bad_addresses_invite_nobody_and_are_kept(as_owner, link, mailoutbox, typed, error):
    page = post_invitations(as_owner, typed).text
    assert error in page
    assert f"{typed}</textarea>" in page
    assert (Invitation.objects.count(), len(mailoutbox)) == (1, 1)


def test_the_link_signs_up_once_with_the_address_confirmed_and_the_role(owner, link, mailoutbox):
    change(owner, {"signup": "invitation", "verified_domains": "example.edu"})
    client = Client()
    assert "quijano" in client.get(link).text
    assert link.split("/")[-2] not in serializers.serialize("json", Invitation.objects.all())

    client.post(link, account("dorotea", email="other@example.org"))
    member = Member.objects.get(pk=client.session[SESSION_KEY])
    assert (member.email, member.role, member.is_appointed) == (ADDRESS, "moderator", True)
    assert list(member.emailaddress_set.values_list("email", "verified")) == [(ADDRESS, True)]
    assert (member.is_staff, verified_members(), len(mailoutbox)) == (False, {member.pk}, 1)
    assert owner.notifications.get(event="invitation_accepted").actor == member
    assert not Invitation.objects.exists()
    assert ADDRESS not in serializers.serialize("json", LogEntry.objects.all())
    assert Client().post(link, account("second")).status_code == 403


def test_without_mail_the_owner_passes_on_a_link_that_proves_no_address(
    owner, as_owner, settings, capsys, mailoutbox
):
    delivering = settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    change(owner, {"verified_domains": "example.edu"})
    assert "sends no mail" in as_owner.get(reverse("invitations")).text
    Client().post(link_in(post_invitations(as_owner).text), account("dorotea"))
    assert ADDRESS not in capsys.readouterr().out
    client = Client()
    client.post(reverse("account_login"), {"login": ADDRESS, "password": PASSWORD})
    assert SESSION_KEY in client.session
    assert verified_members() == set()

    settings.EMAIL_BACKEND = delivering
    post_invitations(as_owner)
    client.post(link_in(mailoutbox[-1].body))
    assert verified_members() == {int(client.session[SESSION_KEY])}


def test_a_member_accepts_by_signing_in_and_a_get_changes_nothing(link, client_for):
    member = factories.member()
    member.emailaddress_set.update(email=ADDRESS)
    assert "Sign in to accept" in Client().get(link).text
    Client().post(link, account("twin"))
    assert not Member.objects.filter(username="twin").exists()
    client = client_for(member)
    client.get(link)
    assert Member.objects.get(pk=member.pk).role == "user"
    client.post(link)
    assert Member.objects.get(pk=member.pk).role == "moderator"


def test_a_sign_up_that_was_never_confirmed_does_not_block_the_invitee(link):
    Client().post(reverse("account_signup"), account("earlier", email=ADDRESS))
    Client().post(link, account("dorotea"))
    client = Client()
    client.post(reverse("account_login"), {"login": ADDRESS, "password": PASSWORD})
    assert Member.objects.get(pk=client.session[SESSION_KEY]).username == "dorotea"


@pytest.mark.parametrize(("has", "offered"), [("user", "user"), ("moderator", "collaborator")])
def test_an_invitation_neither_lowers_a_role_nor_pins_a_user(
    as_owner, client_for, mailoutbox, has, offered
):
    member = factories.member(role=has, is_appointed=False)
    post_invitations(as_owner, role=offered)
    client_for(member).post(link_in(mailoutbox[0].body))
    member.refresh_from_db()
    assert (member.role, member.is_appointed, Invitation.objects.count()) == (has, False, 0)


def test_the_inviter_and_banned_or_demo_accounts_cannot_spend_it(owner, link, client_for):
    others = factories.member(banned_at=timezone.now()), factories.member(is_demo=True)
    assert [client_for(each).post(link).status_code for each in (owner, *others)] == [403] * 3
    assert Client().get(link).status_code == 200


def test_an_expired_link_can_be_sent_again_or_revoked(as_owner, link, mailoutbox):
    age(14)
    assert Client().get(link).status_code == 403
    pk = Invitation.objects.get().pk
    as_owner.post(reverse("send_invitation_again", args=[pk]))
    again = link_in(mailoutbox[1].body)
    assert [Client().get(url).status_code for url in (link, again)] == [403, 200]
    as_owner.post(reverse("revoke_invitation", args=[pk]))
    assert (Client().get(again).status_code, Invitation.objects.count()) == (403, 0)


def test_it_is_void_once_its_sender_is_no_owner_until_another_sends_it(
    owner, user, link, client_for, mailoutbox
):
    ownership.hand_over(owner, user)
    assert Client().post(link, account("dorotea")).status_code == 403
    client = client_for(user)
    assert "Void" in client.get(reverse("invitations")).text
    client.post(reverse("send_invitation_again", args=[Invitation.objects.get().pk]))
    assert Client().get(link_in(mailoutbox[-1].body)).status_code == 200
    with pytest.raises(NotAllowed):
        services.invite(owner, ["a@example.edu"], role="user", language="en", site_url="")


def test_a_void_link_stays_dead_when_its_sender_owns_the_site_again(owner, user, link):
    ownership.hand_over(owner, user)
    ownership.share(user, owner)
    assert Client().get(link).status_code == 403
    assert services.state(Invitation.objects.get()) == "expired"


def test_recovering_an_account_ends_the_invitations_that_it_sent(owner, link):
    password = dict.fromkeys(["new_password1", "new_password2"], "another long phrase")
    assert Client().post(recovery.link(owner), password).url == reverse("manage")
    assert Client().get(link).status_code == 403


def test_reloading_a_new_link_does_not_replace_it(as_owner, no_mail):
    seen = re.search(r'name="seen" value="([^"]+)"', post_invitations(as_owner).text)[1]
    url = reverse("send_invitation_again", args=[Invitation.objects.get().pk])
    passed_on = link_in(as_owner.post(url, {"seen": seen}).text)
    assert "already has a new link" in as_owner.post(url, {"seen": seen}, follow=True).text
    assert Client().get(passed_on).status_code == 200


@pytest.mark.parametrize(("days", "left"), [(27, 1), (29, 0)])
def test_an_unanswered_address_is_forgotten(link, days, left):
    age(days)
    tasks.prune_invitations()
    assert Invitation.objects.count() == left


def test_deleting_the_inviters_account_forgets_their_invitations(owner, user, link):
    ownership.share(owner, user)
    delete_account(owner)
    assert not Invitation.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_two_members_cannot_spend_one_link(link):
    both = [factories.member() for _ in range(2)]
    outcomes = race(*(partial(services.accept, link.split("/")[-2], each) for each in both))
    assert [type(each) for each in outcomes if each] == [NotAllowed]
    assert Member.objects.filter(role="moderator", is_staff=False).count() == 1


def test_the_checklist_learns_that_someone_was_invited_or_appointed(as_owner, mailoutbox):
    factories.member(role="moderator", is_demo=True)
    assert not services.anyone_invited_or_appointed()
    colleague = factories.member(role="collaborator")
    assert services.anyone_invited_or_appointed()
    colleague.delete()
    post_invitations(as_owner, role="user")
    assert services.anyone_invited_or_appointed()
    Client().post(link_in(mailoutbox[0].body), account("dorotea"))
    assert services.anyone_invited_or_appointed()


def test_the_api_gives_a_link_once_and_keeps_no_copy(owner, no_mail):
    secret = tokens.create(owner, "script", ["manage"])[1]
    client = Client(headers={"Authorization": f"Bearer {secret}", "Idempotency-Key": "1"})
    url = reverse("api:site_invitations")
    invite = partial(client.post, url, {"emails": [ADDRESS], "role": "user"}, "application/json")
    unknown = {"emails": [ADDRESS], "role": "user", "language": "xx"}
    assert "en, es" in client.post(url, unknown, "application/json").text
    [sent] = invite().json()["sent"]
    assert Client().get(sent["link"]).status_code == 200
    assert (invite().status_code, StoredAnswer.objects.count()) == (409, 0)
    assert client.get(url).json()["results"] == [sent["invitation"]]
