"""Scores read as stars, their steps add up, and what is only a prior is no score."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from bibliography.models import AuthorshipClaim
from bibliography.ratings.services import rate
from bibliography.reviews.services import write
from moderation import ledger
from moderation.evaluations.services import evaluate
from moderation.models import Contribution
from reputation.models import Assessment
from tests import factories
from tests.bibliography.ratings.claims import claim
from tests.reputation.actions import recompute


def words(response):
    return " ".join(response.text.split())


@pytest.fixture
def praised(moderator):
    """A review that four members called excellent without rating the work, and those members."""
    review = write(moderator, factories.citation(by="Ejemplo, Ana"), "Searching and fair.")
    judges = [factories.member(role="moderator") for _ in range(4)]
    for judge in judges:
        evaluate(judge, review.contribution, 1)
    recompute()
    review.refresh_from_db()
    return review, judges


def test_a_review_that_no_rater_has_judged_has_no_score(praised, client, moderator):
    review, judges = praised
    assert review.score is None
    assert not Assessment.objects.exclude(value=None).exists()
    assert client.get(reverse("api:review_score", args=[review.pk])).json()["score"] is None
    assert client.get(reverse("api:reviewer_ranking")).json()["results"] == []
    assert "No score yet" in client.get(review.citation.get_absolute_url()).text
    why = reverse("review_score", args=[review.pk])
    assert "4 evaluations of this review do not count" in words(client.get(why))
    call_command("check_integrity")

    for judge in judges:
        rate(judge, review.citation, 4)
    recompute()
    assert "Review score: 5.0 out of 5" in client.get(review.citation.get_absolute_url()).text
    assert "do not count" not in words(client.get(why))


def test_a_review_does_not_show_its_writers_score_as_its_own(site):
    review = write(site.raters[0], factories.citation(), "Unread by others.")
    recompute()
    review.refresh_from_db()
    assert review.score is None


@pytest.mark.parametrize(
    ("backend", "options"), [("arm", {}), ("arm", {"pretrust": 0.5}), ("calibrated", {})]
)
def test_a_rater_whom_nobody_can_check_has_no_score(site, settings, backend, options):
    settings.REPUTATION_QUALITY = backend
    settings.REPUTATION_BACKENDS = {backend: {"OPTIONS": options}}
    loner = factories.member(role="moderator")
    rate(loner, factories.citation(), 5)
    recompute()
    assert loner.assessments.get().value is None
    assert site.raters[0].assessments.get().value is not None


@pytest.mark.parametrize("backend", ["beta", "generalized"])
def test_a_work_whose_ratings_have_faded_away_has_no_score(moderator, settings, backend):
    settings.REPUTATION_QUALITY = backend
    old, new = (rate(moderator, factories.citation(), 5) for _ in range(2))
    long_ago = timezone.now() - timedelta(days=3650)
    Contribution.objects.filter(pk=old.contribution_id).update(submitted_at=long_ago)
    recompute()
    for rating in (old, new):
        rating.citation.refresh_from_db()
    assert old.citation.score is None
    assert new.citation.score > 60


def test_the_buttons_say_whether_an_evaluation_counts(praised, user, moderator, client_for):
    review, _judges = praised
    client, work = client_for(user), review.citation
    page, api = work.get_absolute_url(), f"/api/v1/contributions/{review.contribution_id}/"
    assert "only if you also rate the work" in client.get(page).text
    url = reverse("evaluate", args=[review.contribution_id])
    after = "does not count towards this review’s score until you rate the work"
    assert after in client.post(url, {"value": 1}, headers={"HX-Request": "true"}).text
    assert after in client.post(url, {"value": 1}, follow=True).text
    assert after in client.get(api + "evaluation/").json()["note"]
    rating = rate(user, work, 4)
    assert "once your rating of the work is approved" in client.get(page).text
    ledger.vote(moderator, rating.contribution, approves=True)
    assert "You have rated this work" in client.get(page).text
    ledger.vote(moderator, claim(user, work), approves=True)
    assert "As an author of this work, you cannot rate it" in client.get(page).text


def test_the_buttons_promise_nothing_where_reviews_get_no_score(
    praised, user, client_for, settings
):
    settings.REPUTATION_QUALITY = "average"
    assert "review’s score" not in client_for(user).get(praised[0].get_absolute_url()).text


@pytest.mark.parametrize("backend", ["arm", "average", "beta", "calibrated", "generalized"])
def test_the_steps_in_stars_add_up_to_the_number_shown(site, client, settings, backend):
    settings.REPUTATION_QUALITY = backend
    evaluate(site.raters[1], site.better.contribution, 1)
    recompute()
    subjects = {"work": site.first.pk}
    if backend in ("arm", "calibrated"):
        subjects |= {"review": site.better.pk, "reviewer": "ana", "author": "eva"}
    for scored, subject in subjects.items():
        response = client.get(reverse(f"{scored}_score", args=[subject]))
        stars = response.context["stars"]
        assert (stars.conversion, stars.limit) == (0, 0)
        assert abs(sum(line.stars for line in stars.lines) - stars.total) <= Decimal("0.02")
        before_the_formula = response.text.partition("How scores are worked out")[0]
        assert f"{stars.shown:.1f} out of 5" in before_the_formula
        assert "out of 100" not in before_the_formula
        found = client.get(reverse(f"api:{scored}_score", args=[subject])).json()
        assert found["stars"] == float(stars.total)
        assert [each["stars"] for each in found["results"]] == [
            float(line.stars) for line in stars.lines
        ]


def test_a_work_says_which_rating_weighs_more_and_why(site, client, settings):
    url = reverse("work_score", args=[site.first.pk])
    text = words(client.get(url))
    # The worked example: reviewers of 70.27, 77.46 and 50.49 give five, four and two stars.
    assert "A rating of 4 out of 5 carries 39.1% of the weight. That is more than" in text
    assert "A rating of 2 out of 5 carries 25.5% of the weight. That is less than" in text
    assert "has agreed with other raters" in text
    settings.REPUTATION_QUALITY = "average"
    recompute()
    assert "has earned more points" in words(client.get(url))


def test_an_author_is_shown_each_step(db, client, moderator):
    author, work = factories.member("eva"), factories.citation(by=["Ejemplo, Eva", "Otro, Juan"])
    claimed = AuthorshipClaim(citation=work, person=work.credits.first().person)
    ledger.vote(moderator, ledger.submit(author, [claimed])[0], approves=True)
    for rater in (moderator, factories.member(role="moderator")):
        rate(rater, work, 5)
    recompute()
    text = words(client.get(reverse("author_score", args=["eva"])))
    assert "The work has 5.00 stars." in text
    assert "It has 2 authors, so 50% of that is theirs" in text
    assert "That gives 4.00 stars." in text
    assert "4.0 out of 5" in text


def test_calibrated_lists_an_authors_works_with_their_stars(db, client, moderator, settings):
    settings.REPUTATION_QUALITY = "calibrated"
    author, second = factories.member("eva"), factories.member(role="moderator")
    works = [factories.citation(by="Ejemplo, Eva") for _ in range(2)]
    for work, stars in zip(works, (4, 2), strict=True):
        claimed = AuthorshipClaim(citation=work, person=work.credits.first().person)
        ledger.vote(moderator, ledger.submit(author, [claimed])[0], approves=True)
        for rater in (moderator, second):
            rate(rater, work, stars)
    rate(second, factories.citation(), 5)
    recompute()
    response = client.get(reverse("author_score", args=["eva"]))
    stars = response.context["stars"]
    *parts, caution = stars.lines
    assert ({line.work for line in parts}, caution.reason) == (set(works), "caution")
    assert sum(line.factors["percent"] for line in parts) == pytest.approx(100)
    for line in parts:
        own = Assessment.objects.get(scored="work", subject=line.work.contribution_id).value
        own_stars, percent = own / 20 + 0.5, line.factors["percent"]
        assert f"The work has {own_stars:.2f} stars, and carries" in words(response)
        assert float(line.stars) == pytest.approx(own_stars * percent / 100, abs=0.006)
    assert stars.conversion == 0
    assert abs(stars.rounding) <= Decimal("0.02")


def test_another_packages_backend_is_explained_as_far_as_is_known(site, client, settings):
    settings.REPUTATION_BACKENDS = {"top": {"BACKEND": "tests.reputation.backends.Top"}}
    settings.REPUTATION_QUALITY = "top"
    recompute()
    response = client.get(reverse("work_score", args=[site.first.pk]))
    stars = response.context["stars"]
    assert [line.stars for line in stars.lines] == [5]
    assert (stars.conversion, stars.limit, stars.total) == (0.5, -0.5, 5)
    assert "does not say how it weighs" in response.text


@pytest.mark.parametrize("quality", ["arm", "calibrated", "average", "beta", "generalized"])
def test_a_missing_score_is_put_down_to_its_real_cause(site, client, settings, quality):
    settings.REPUTATION_QUALITY = quality
    settings.REPUTATION_BACKENDS = {quality: {"IMPROVEMENTS": ["aging"]}}
    review = write(site.raters[0], factories.citation(), "Unread by others.")
    recompute()
    only_works = not Assessment.objects.exclude(scored="work").exists()
    assert only_works == (quality in ("average", "beta", "generalized"))
    for url in (
        reverse("review_score", args=[review.pk]),
        reverse("author_score", args=[factories.member().username]),
        reverse("author_ranking"),
        reverse("reviewer_ranking"),
    ):
        assert ("scores only works" in client.get(url).text) is only_works
    unrated = client.get(reverse("work_score", args=[review.citation_id]))
    assert "Not enough ratings yet." in unrated.text


@pytest.mark.parametrize(("off", "on"), [("rating", "review"), ("review", "rating")])
def test_the_rules_give_no_weight_for_what_is_turned_off(db, client, settings, off, on):
    setattr(settings, f"FEATURE_{off.upper()}S", False)
    text = words(client.get(reverse("rules")))
    assert f"A {on} has weight" in text
    assert f"A {off} has weight" not in text
