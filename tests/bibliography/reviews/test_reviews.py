import re

import pytest
from django.urls import reverse

from bibliography.models.reviews import Review
from bibliography.reviews import services, threads
from moderation import ledger
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Notification
from tests import factories
from tests.queries import queries_for


@pytest.fixture
def work(db):
    return factories.citation()


@pytest.fixture
def review(user, moderator, work):
    written = services.write(user, work, "A dull book")
    ledger.vote(moderator, written.contribution, approves=True)
    return Review.objects.get(pk=written.pk)


def test_a_pending_review_shows_in_place_to_its_author_alone(user, work, client, client_for):
    review = services.write(user, work, "Unread words")
    assert "Unread words" in client_for(user).get(work.get_absolute_url()).text
    assert "Unread words" not in client.get(work.get_absolute_url()).text
    assert client.get(reverse("review_versions", args=[review.pk])).status_code == 404


def test_editing_a_pending_review_amends_it(user, work):
    review = services.write(user, work, "One")
    contribution = services.revise(user, review, "Two")
    assert (contribution.pk, contribution.round) == (review.contribution_id, 2)
    assert Review.objects.get().text == "Two"


def test_an_edit_is_public_only_between_approval_and_withdrawal(review, user, moderator, client):
    page, history = review.get_absolute_url(), reverse("review_versions", args=[review.pk])
    edit = services.revise(user, review, "A fair book")
    assert services.revise(user, review, "A splendid book") == edit
    assert "A dull book" in client.get(page).text
    assert "splendid" not in client.get(page).text + client.get(history).text
    assert client.get(edit.get_absolute_url()).status_code == 404
    assert history not in client.get(page).text

    ledger.vote(moderator, edit, approves=True)
    assert history in client.get(page).text
    assert "A splendid book" in client.get(page).text
    assert "A dull book" not in client.get(page).text
    assert "A dull book" in client.get(history).text

    ledger.withdraw(user, edit)
    assert "A dull book" in client.get(page).text
    assert "splendid" not in client.get(page).text + client.get(history).text


def test_retracting_an_edit_restores_the_approved_one_before_it(review, user, moderator):
    for text in ("Second", "Third"):
        edit = ledger.vote(moderator, services.revise(user, review, text), approves=True)
    ledger.withdraw(user, edit)
    assert Review.objects.get().text == "Second"


def test_deciders_see_the_words_that_differ(review, user, collaborator, client_for):
    services.revise(user, review, "A splendid book")
    queue = client_for(collaborator).get(reverse("queue")).text
    assert "<del>dull </del><ins>splendid </ins>" in queue


def test_withdrawing_a_review_takes_its_edits_down_too(review, user, moderator, client):
    edit = ledger.vote(moderator, services.revise(user, review, "Second"), approves=True)
    ledger.withdraw(user, review.contribution)
    assert client.get(edit.get_absolute_url()).status_code == 404
    with pytest.raises(Conflict):
        services.revise(user, review, "Third")


def test_only_the_author_edits(review, moderator, client_for):
    with pytest.raises(NotAllowed):
        services.revise(moderator, review, "Mine now")
    assert client_for(moderator).get(reverse("edit_review", args=[review.pk])).status_code == 403


def test_a_reply_outlives_its_parent_without_showing_it(review, work, user, moderator, client_for):
    reply = services.write(moderator, work, "I differ", parent=review)
    ledger.withdraw(user, review.contribution)
    for url in (work.get_absolute_url(), reply.contribution.get_absolute_url()):
        page = client_for(None).get(url).text
        assert "I differ" in page
        assert "dull" not in page
    late = client_for(moderator).post(
        reverse("reply_to_review", args=[review.pk]), {"text": "Late"}
    )
    assert "is not public" in late.text
    assert "Late</textarea>" in late.text
    assert "dull" not in late.text


def test_the_parents_author_is_told_once_a_reply_is_public(review, work, collaborator, moderator):
    told = Notification.objects.filter(event="replied")
    reply = services.write(collaborator, work, "I differ", parent=review)
    assert not told.exists()
    ledger.vote(moderator, reply.contribution, approves=True)
    assert told.get().recipient == review.contribution.author


def test_replies_follow_their_parent_and_indentation_is_capped(review, work, moderator):
    services.write(moderator, work, "Later")
    parent = review
    for text in "abcd":
        parent = services.write(moderator, work, text, parent=parent)
    order = [(post.review.text, post.indent) for post in threads.posts(moderator, work)]
    assert order == [("A dull book", 0), ("a", 1), ("b", 2), ("c", 3), ("d", 3), ("Later", 0)]


@pytest.mark.parametrize(
    "text", [" ", "#", "x" * (services.MAX_LENGTH + 1), "A dull book"], ids=len
)
def test_empty_overlong_and_repeated_reviews_are_refused(review, user, work, text):
    with pytest.raises(Refusal):
        services.write(user, work, text)


def test_the_page_makes_no_more_queries_for_more_reviews(review, work, user, moderator, client_for):
    client, url = client_for(user), work.get_absolute_url()
    few = queries_for(client, url)
    for text in "abc":
        reply = services.write(moderator, work, text, parent=review)
        services.revise(moderator, reply, text * 2)
    assert queries_for(client, url) == few


def test_reviews_are_paged_and_each_ones_address_finds_its_page(
    review, work, moderator, client, monkeypatch
):
    monkeypatch.setattr(threads, "PAGE_SIZE", 2)
    near, far = (services.write(moderator, work, text, parent=review) for text in ("Near", "Far"))

    def shown(url):
        return list(map(int, re.findall(r'id="review-(\d+)"', client.get(url).text)))

    for query in ("", "?review=junk", "?page=junk", f"?review={far.pk}&page=1"):
        assert shown(work.get_absolute_url() + query) == [review.pk, near.pk]
    assert shown(far.get_absolute_url()) == shown(f"{work.get_absolute_url()}?page=2") == [far.pk]
    first, second = (client.get(each.get_absolute_url()).text for each in (work, far))
    assert 'href="?page=2#reviews"' in first
    assert f'href="#review-{review.pk}"' in first
    assert f'href="{review.get_absolute_url()}"' in second


def test_withdrawing_a_review_takes_its_waiting_edit_out_of_the_queue(review, user):
    edit = services.revise(user, review, "Second thoughts")
    ledger.withdraw(user, review.contribution)
    edit.refresh_from_db()
    assert edit.state == "withdrawn"
