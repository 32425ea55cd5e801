import pytest
from django.urls import reverse

from bibliography.groups import membership, services, works
from bibliography.groups.permissions import status_in
from bibliography.models.groups import Group
from moderation.errors import NotAllowed, Refusal
from moderation.models import Notification
from tests import factories
from tests.queries import queries_for
from tests.races import race


def told(member):
    sent = Notification.objects.filter(recipient=member, event__startswith="group-")
    return list(sent.order_by("pk").values_list("event", flat=True))


def test_a_closed_group_admits_those_an_owner_approves(group_with, owner, user, work):
    group = group_with("closed")
    assert [membership.join(user, group) for _ in range(2)] == ["requested", "requested"]
    with pytest.raises(NotAllowed):
        works.add(user, group, work)
    membership.approve(owner, group, user)
    assert status_in(user, group) == "member"
    assert (told(owner), told(user)) == (["group-requested"], ["group-admitted"])


def test_only_the_invitee_can_take_up_an_invitation(group_with, owner, user):
    group = group_with("private")
    membership.invite(owner, group, "sancho")
    for force in (membership.approve, membership.make_owner):
        with pytest.raises(Refusal):
            force(owner, group, user)
    assert membership.join(user, group) == "member"
    assert (told(owner), told(user)) == (["group-accepted"], ["group-invited"])


@pytest.mark.parametrize(("name", "reason"), [("nobody", "No member"), ("dorotea", "already in")])
def test_a_failed_invitation_says_why(name, reason, group_with, owner, client_for):
    url = reverse("invite_to_group", args=[group_with("open").pk])
    page = client_for(owner).post(url, {"username": name}).text
    assert reason in page
    assert f'value="{name}"' in page


def test_members_cannot_do_what_owners_do(group_with, owner, user, work, client_for):
    group = group_with("open")
    membership.join(user, group)
    for name, *args in (
        ("edit_group",),
        ("delete_group",),
        ("invite_to_group",),
        ("approve_group_member", user.pk),
        ("make_group_owner", user.pk),
        ("remove_group_member", owner.pk),
        ("group_entry_note", work.pk),
        ("remove_group_entry", work.pk),
    ):
        assert client_for(user).post(reverse(name, args=[group.pk, *args])).status_code == 403


def test_members_change_their_own_entries(group_with, user, moderator, client_for):
    group, mine = group_with("open"), factories.citation(moderator)
    membership.join(user, group)
    works.add(user, group, mine)
    with pytest.raises(Refusal, match="already lists"):
        works.add(user, group, mine)
    with pytest.raises(Refusal, match="public"):
        works.add(user, group, factories.citation(user))
    client_for(user).post(reverse("group_entry_note", args=[group.pk, mine.pk]), {"note": "Good"})
    assert group.entries.get(citation=mine).note == "Good"
    client_for(user).post(reverse("remove_group_entry", args=[group.pk, mine.pk]))
    assert not group.entries.filter(citation=mine)


def test_the_last_owner_hands_on_before_leaving(group_with, owner, user):
    group = group_with("open")
    membership.join(user, group)
    with pytest.raises(Refusal, match="only owner"):
        membership.leave(owner, group)
    with pytest.raises(Refusal, match="cannot be removed"):
        membership.remove(owner, group, owner)
    membership.make_owner(owner, group, user)
    membership.leave(owner, group)
    assert list(group.memberships.values_list("member", "status")) == [(user.pk, "owner")]


@pytest.mark.django_db(transaction=True)
def test_two_owners_leaving_at_once_leave_one(group_with, owner, user):
    group = group_with("open")
    membership.join(user, group)
    membership.make_owner(owner, group, user)
    race(lambda: membership.leave(owner, group), lambda: membership.leave(user, group))
    assert group.memberships.get().status == "owner"


def test_a_closing_account_hands_groups_on_and_ends_empty_ones(
    group_with, owner, user, collaborator
):
    shared, alone = group_with("open"), group_with("private")
    membership.invite(owner, alone, "sancho")
    for member in (user, collaborator):
        membership.join(member, shared)
    services.leave_all(owner)
    assert list(Group.objects.all()) == [shared]
    assert [status_in(m, shared) for m in (owner, user, collaborator)] == [None, "owner", "member"]
    assert shared.entries.get().added_by is None


def test_lists_make_a_fixed_number_of_queries(group_with, owner, moderator, work, client_for):
    group, client = group_with("open"), client_for(owner)
    members = reverse("group_members", args=[group.pk])
    urls = (reverse("groups"), group.get_absolute_url(), members, work.get_absolute_url())

    def grow():
        member = factories.member()
        membership.join(member, group)
        membership.invite(owner, group, factories.member().username)
        works.add(member, group, factories.citation(moderator))
        theirs = services.create(member, name="Theirs", access="closed")
        works.add(member, theirs, work)
        membership.invite(member, theirs, owner.username)
        services.create(owner, name="Mine", access="private")
        return [queries_for(client, url) for url in urls]

    assert grow() == grow()


def test_a_line_break_is_one_character(group_with, owner, work, client_for):
    group, client = group_with("private"), client_for(owner)
    settings = {"name": "Lines", "access": "private", "description": "x\r\n" * 999 + "xx"}
    client.post(reverse("edit_group", args=[group.pk]), settings)
    note = {"note": "x\r\n" * 249 + "xx"}
    client.post(reverse("group_entry_note", args=[group.pk, work.pk]), note)
    assert (len(Group.objects.get().description), len(group.entries.get().note)) == (2000, 500)


def test_a_double_click_starts_one_group(owner, user, client_for):
    for member, name in ((owner, "Seminar"), (owner, "Seminar"), (owner, "B"), (user, "Seminar")):
        client_for(member).post(reverse("create_group"), {"name": name, "access": "open"})
    assert sorted(Group.objects.values_list("name", flat=True)) == ["B", "Seminar", "Seminar"]


def test_removing_an_entry_again_returns_to_the_list(group_with, owner, work, client_for):
    group = group_with("private")
    for _ in range(2):
        answer = client_for(owner).post(reverse("remove_group_entry", args=[group.pk, work.pk]))
        assert answer.get("Location") == group.get_absolute_url()
    assert not group.entries.exists()
