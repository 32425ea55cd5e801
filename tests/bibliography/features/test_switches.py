import re
from io import BytesIO

import pytest
from django.core import mail
from django.urls import reverse

from bibliography.groups import membership
from bibliography.groups import services as groups
from bibliography.merging import works as merging
from bibliography.models import Citation, Group, Membership, Rating, Review
from bibliography.ratings.services import rate
from bibliography.reviews import services as reviews
from bibliography.search.criteria import Criteria, Sort
from bibliography.search.service import search
from bibliography.translations.machine import translate_review
from escrutinio import integrity
from moderation import ledger, voting
from moderation.accounts import deletion, personal_data
from moderation.appeals import services as appeals
from moderation.bans import services as bans
from moderation.errors import Refusal
from moderation.evaluations.services import evaluate
from moderation.models import Appeal, Member
from moderation.notifications import digests, inbox
from moderation.reports.services import report
from tests import factories
from tests.bibliography.features.community import (
    GROUP_WORD,
    REVIEW_WORD,
    populate,
    recompute,
    turn,
)
from tests.routes.world import World

ALL = ("ratings", "reviews", "groups", "rankings")
OFF, ON = dict.fromkeys(ALL, False), dict.fromkeys(ALL, True)


@pytest.fixture
def world(owner):
    made = World(owner)
    populate(made)
    return made


def test_the_api_names_the_reason_and_keeps_its_keys(client, world):
    review = Review.objects.public().filter(parent=None, score__isnull=False).first()
    turn(ratings=False)
    assert client.get(reverse("api:dimensions")).json() == {
        "code": "switched_off",
        "detail": "Ratings are turned off on this site.",
        "errors": {},
    }
    work = client.get(reverse("api:citation", args=[world.work.pk])).json()
    assert (work["score"], work["rating_count"]) == (None, 0)
    assert client.get(reverse("api:review", args=[review.pk])).json()["score"] is None


def test_without_ratings_the_rankings_are_of_members(client, db):
    turn(ratings=False)
    assert client.get(reverse("rankings"))["Location"] == reverse("member_ranking")


def test_the_services_refuse(world):
    me, work, group = world.me, world.work, Group.objects.get(access="closed")
    review = Review.objects.public().get(contribution__author=world.editor)
    waiting = list(voting.awaiting(me))
    assert sorted(each.kind for each in waiting) == ["rating", "report", "report", "review"]
    turn(**OFF)
    for attempt in (
        lambda: rate(me, factories.citation(), 3),
        lambda: rate(me, work, 3),
        lambda: reviews.write(me, work, "More."),
        lambda: reviews.revise(world.editor, review, "Other words."),
        lambda: translate_review(review, "es"),
        lambda: evaluate(me, review.contribution, 1),
        lambda: report(me, review.contribution, "spam"),
        lambda: ledger.undo(me, review.contribution),
        lambda: appeals.decide(me, Appeal.objects.get(), grants=True, reason="Yes."),
        lambda: groups.create(me, name="New", access="open"),
        lambda: membership.join(me, group),
        *(lambda each=each: ledger.vote(me, each, approves=True) for each in waiting),
    ):
        with pytest.raises(Refusal, match="are turned off on this site"):
            attempt()


def test_scores_do_not_affect_the_order(moderator):
    liked, disliked = (factories.citation(title=f"Mills {n}", issued=f"200{n}") for n in (1, 2))
    for member in (factories.member(role="moderator") for _ in range(3)):
        rate(member, liked, 5)
        rate(member, disliked, 1)
    recompute()

    def orders():
        return [search(Criteria(q="mills", sort=s))[:2] for s in (None, Sort.RATED, Sort.RELEVANCE)]

    assert orders() == [[liked, disliked], [liked, disliked], [disliked, liked]]
    turn(ratings=False)
    assert orders() == [[disliked, liked]] * 3


def test_everything_comes_back_as_it_was(client_for, world):
    client, work = client_for(world.me), [world.work.pk]
    urls = [
        *(reverse(f"api:{name}", args=work) for name in ("citation", "reviews", "rating")),
        *(reverse(f"api:{name}") for name in ("my_contributions", "groups", "work_ranking")),
        *(reverse(f"api:{name}") for name in ("activity", "hot", "like_minded", "hidden")),
        *(reverse(f"api:{name}") for name in ("queue", "appeals", "takedowns", "notifications")),
    ]
    before = {url: client.get(url).json() for url in urls}
    points = dict(Member.objects.values_list("pk", "standing"))
    assert any(points.values())
    turn(**OFF)
    assert [url for url in urls if client.get(url).json() == before[url]] == []
    recompute()
    assert dict(Member.objects.values_list("pk", "standing")) == pytest.approx(points)
    assert integrity.problems() == []
    turn(**ON)
    assert {url: client.get(url).json() for url in urls} == before


def test_notifications_wait_unread_and_unmailed(client_for, world):
    me = world.me
    Member.objects.filter(pk=me.pk).update(digest="daily")
    turn(**OFF)
    client_for(me).post(reverse("mark_notifications_read"))
    digests.send_due()
    assert mail.outbox == []
    turn(**ON)
    waiting = inbox.unread(me).filter(mailed_at=None).values_list("event", flat=True)
    assert sorted(waiting) == ["followed-review", "group-invited"]


def test_what_waits_unseen_does_not_use_up_a_members_limit(user):
    work = factories.citation()
    turn(limits={"user": {"pending": 1}})
    rate(user, work, 3)
    with pytest.raises(Refusal, match="limit of 1"):
        factories.citation(user)
    turn(ratings=False)
    assert factories.citation(user).contribution.is_pending


def test_a_members_download_and_deletion_cover_what_is_off(world):
    turn(**OFF)
    personal_data.write(world.stranger, file := BytesIO())
    assert re.search(f"(?s)(?=.*{REVIEW_WORD})(?=.*{GROUP_WORD})", file.getvalue().decode())
    deletion.delete_account(world.stranger)
    assert not world.stranger.contributions.filter(state="pending").exists()
    assert not Membership.objects.filter(member=world.stranger).exists()
    assert integrity.problems() == []


def test_bans_and_merges_cover_what_is_off(user, moderator):
    kept, duplicate = factories.citation(), factories.citation()
    for made in (rate(user, duplicate, 4), reviews.write(user, duplicate, "Fine.")):
        ledger.vote(moderator, made.contribution, approves=True)
    turn(**OFF)
    merging.propose(moderator, kept=kept, duplicate=duplicate)
    assert Rating.objects.get().citation == Review.objects.get().citation == kept
    ban = bans.ban(moderator, user, reason="Spam.")
    assert set(user.contributions.values_list("state", flat=True)) == {"hidden"}
    bans.lift(moderator, ban)
    assert set(user.contributions.values_list("state", flat=True)) == {"approved"}
    assert integrity.problems() == []


def test_an_owner_sees_how_much_a_switch_hides_and_turns_it(client_for, world):
    client, url = client_for(world.me), reverse("manage_features")
    ratings = "</strong> · Approved: 5 · Waiting in the queue: 1"
    page = client.get(url).text
    assert f"Turning this off would hide{ratings}" in page
    assert "Groups: 2 · Works on their lists: 1" in page
    page = client.post(url, dict.fromkeys(ALL[1:], "on"), follow=True).text
    assert f"Hidden now{ratings}" in page
    assert client.get(reverse("work_score", args=[world.work.pk])).status_code == 404
    assert client.get(reverse("groups")).status_code == 200
    assert Citation.objects.get(pk=world.work.pk).rating_count == 5
