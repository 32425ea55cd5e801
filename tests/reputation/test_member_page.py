import re
from decimal import Decimal

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import strip_tags

from moderation.models import Contribution, Member, State
from reputation.breakdown import PAGE_SIZE
from tests import factories
from tests.reputation.actions import earn, propose, queries_for, recompute, reject

pytestmark = pytest.mark.django_db


def html(client, member, **query):
    response = client.get(member.get_absolute_url(), query)
    assert response.status_code == 200
    return response.text


def words(client, member):
    return " ".join(strip_tags(html(client, member)).split())


def test_the_profile_is_shown_as_text(client, user):
    Member.objects.filter(pk=user.pk).update(
        display_name="<i>Cide</i>", affiliation="<b>Toledo</b>", bio="<script>x", is_demo=True
    )
    page = html(client, user)
    for text in ("&lt;i&gt;Cide", "&lt;b&gt;Toledo", "&lt;script&gt;x", "Demo account"):
        assert text in page


@pytest.mark.parametrize("name", ["a.b+c-d_e@f", "سيدي", "塞万提斯", "हिन्दी"])
def test_any_username_has_a_page(client, name):
    assert name in html(client, factories.member(name))


@pytest.mark.parametrize("name", ["nobody", "a%00b"])
def test_an_unknown_username_is_not_found(client, name):
    assert client.get(f"/members/{name}/").status_code == 404


def test_before_any_recompute_the_page_says_so(client, user):
    assert "No points counted yet" in words(client, user)


def test_a_newcomer_is_told_what_to_do(client, client_for, user):
    recompute()
    own = words(client_for(user), user)
    assert "5.00 more points to become a collaborator" in own
    assert "You have no points yet" in own
    assert "No points yet" in words(client, user)


def test_only_ones_own_page_offers_to_edit(client_for, user, moderator):
    assert reverse("edit_profile") in html(client_for(user), user)
    assert "Edit profile" not in html(client_for(moderator), user).partition("<main")[2]


def test_each_line_links_to_its_contribution_and_says_why(client, user, moderator):
    contributions = earn(user, moderator, ages=[0, 1, 400, None])
    recompute()
    page, text = html(client, user), words(client, user)
    assert all(f'href="{c.get_absolute_url()}"' in page for c in contributions)
    assert 'value="3.40" max="5.00"' in page
    for sentence in (
        "1.60 more points to become a collaborator",
        "earns the full 2. 2.00",
        "Added 1 year after the work appeared: 2 ÷ 2 1.00",
        "Added 400 years after the work appeared, it earns the minimum: 2 ÷ 10 0.20",
        "no year counts as an old one: 2 ÷ 10 0.20",
        "points = weight ÷ (rank × t)",
    ):
        assert sentence in text


@pytest.mark.parametrize(
    ("reason", "factors", "sentence"),
    [
        ("follow_up", {"weight": 1, "rank": 2, "t": 1.5, "delay": 15.0}, "15 days: 1 ÷ (2 × 1.50)"),
        ("evaluations", {"weight": 1.0, "count": 3.0}, "Evaluated by 3 members"),
    ],
)
def test_follow_ups_and_evaluations_are_put_into_words(reason, factors, sentence):
    line = {"reason": reason, "factors": factors}
    text = render_to_string("reputation/backends/cibo/_why.html", {"line": line})
    assert sentence in " ".join(text.split())


def test_every_page_of_lines_adds_up_to_the_total_as_printed(client, user, moderator):
    earn(user, moderator, ages=[2] * (PAGE_SIZE + 2))
    recompute()
    for number, lines in ((1, PAGE_SIZE), (2, 2), ("nonsense", PAGE_SIZE)):
        cells = re.findall(r">(-?[\d.]+)</bdi></td>", html(client, user, page=number))
        *parts, total = map(Decimal, cells)
        assert parts.count(Decimal("0.67")) == lines
        assert sum(parts) == total == 18


def test_nothing_unapproved_shows_even_before_the_next_recompute(client, user, moderator):
    public, hidden = earn(user, moderator, ages=[0, 0])
    private = [hidden, propose(user), reject(user, moderator)]
    recompute()
    Contribution.objects.filter(pk=hidden.pk).update(state=State.HIDDEN)
    text = words(client, user)
    assert public.summary in text
    assert not any(contribution.summary in text for contribution in private)
    assert "No longer public" in text


def test_a_poor_record_is_named_but_its_figures_are_private(client, client_for, user, moderator):
    earn(user, moderator, ages=[0, 0, 0])
    for _ in range(2):
        reject(user, moderator)
    recompute()
    text = words(client, user)
    assert "Enough points to become a collaborator" in text
    assert "A better record: at least 70% of" in text
    assert "3 of 5" not in text
    assert "You have 3 of 5" in words(client_for(user), user)


def test_a_new_collaborator_sees_the_wait_and_the_confirmation(client, user, moderator, confirming):
    earn(user, moderator, ages=[0, 0, 0])
    recompute()
    text = words(client, user)
    assert "More time as a collaborator: until" in text
    assert "A moderator’s confirmation" in text


def test_those_whom_points_cannot_lift_get_no_bar(client, veteran, moderator, user):
    Member.objects.filter(pk=user.pk).update(is_active=False, bio="Buy pills")
    recompute()
    for member, why in ((veteran, "highest role"), (moderator, "appointment"), (user, "inactive")):
        page = html(client, member)
        assert why in page
        assert "<progress" not in page
    assert "Buy pills" not in html(client, user)


def test_the_page_makes_as_many_queries_for_ten_lines_as_for_one(client, user, moderator):
    earn(user, moderator, ages=[400])
    recompute()
    few = queries_for(client, user.get_absolute_url())
    earn(user, moderator, ages=[400] * 9)
    recompute()
    assert queries_for(client, user.get_absolute_url()) == few
