"""Every route, with each feature turned off. What belongs to a feature is stated here anew."""

import re
from copy import deepcopy

import pytest
from django.db import transaction
from django.db.models import Q
from django.test import override_settings

from moderation.models import Contribution
from tests import factories
from tests.bibliography.features.community import GROUP_WORD, REVIEW_WORD, populate
from tests.routes import all_routes
from tests.routes.world import World

ADDRESSES = {
    "ratings": r"/rat(e|ing)/|[/-]score/|/dimensions/|/rankings/(works|reviewers|authors)/",
    "reviews": r"/reviews?/",
    "groups": r"/groups/|/add-to-group/",
    "rankings": r"/rankings/",
}
CONTENT = {
    "ratings": r'★|out of (5|100)\b|Best rated|#rating| rated |"score": ?\d|"rating_count": ?[1-9]',
    "reviews": rf"{REVIEW_WORD}|#review| reviewed | wrote about ",
    "groups": GROUP_WORD,
    "rankings": "Rankings",
}
KINDS = {"ratings": ["rating"], "reviews": ["review", "review-edit"]}
# These hold what is switched off on purpose: a member's own data, the API's whole description,
# the addresses that robots are to avoid, and the switches themselves.
WHOLE = {"download_account_data", "api:my_data", "api:schema", "robots", "manage_features"}
LINK = re.compile(
    r"""(?:href|action|hx-get|hx-post)="([^"?#]+)|"(?:http://testserver)?(/[^"?#]*)"""
)


def text_of(response):
    body = b"".join(response.streaming_content) if response.streaming else response.content
    return body.decode(errors="replace")


def contribution_pages(feature):
    kinds = KINDS.get(feature, [])
    theirs = Contribution.objects.filter(Q(kind__in=kinds) | Q(target__kind__in=kinds))
    return [f"/contributions/{pk}/" for pk in theirs.values_list("pk", flat=True)]


def traces(feature, response, text):
    """Return the feature's content in an answer, and the links that lead to it."""
    address = re.compile("|".join([ADDRESSES[feature], *contribution_pages(feature)]))
    links = [a or b for a, b in LINK.findall(text)] + [response.get("Location", "")]
    # A page's own address comes back in its menus and forms.
    links = [each for each in links if each != response.request["PATH_INFO"]]
    content = [found[0] for found in re.finditer(CONTENT[feature], text)]
    return sorted({*filter(address.search, links), *content})


def fault(features, route, url, response):
    text, status = text_of(response), response.status_code
    if status >= 500:
        return f"status {status}"
    if any(re.search(ADDRESSES[each], url) for each in features):
        is_explained = status == 404 and "are turned off on this site" in text
        return "" if is_explained else f"answers {status}"
    if "are turned off on this site" in text and status == 404:
        return "is turned off"
    if route.name in WHOLE:
        return ""
    if "likely-people" in url:
        # How alike two names are, which is no rating.
        text = text.replace('"score"', '"likeness"')
    return ", ".join(trace for each in features for trace in traces(each, response, text))


@pytest.fixture
def world(db):
    made = World(factories.member(role="moderator", is_staff=True, is_superuser=True))
    populate(made)
    return made


def walk(client, world, routes, choose):
    """Send each route's request once for each set of features that `choose` turns off for it."""
    faults, cookies = [], client.cookies
    for route in routes:
        with transaction.atomic():
            # What the route is about is made first, while everything is on.
            own = deepcopy(world)
            url, data = route.url(own), route.payload(own)
            for features in choose(route, url):
                client.cookies = deepcopy(cookies)
                with override_settings(**{f"FEATURE_{each.upper()}": False for each in features}):
                    if found := fault(features, route, url, route.send(client, url, data)):
                        faults.append(f"{route.method} {route.name} without {features}: {found}")
            transaction.set_rollback(True)
    return faults


def each_in_turn(route, url):
    """A write is sent once: without its own feature if it has one, or else without all four."""
    if route.method == "get":
        return [[each] for each in ADDRESSES]
    return [[each for each in ADDRESSES if re.search(ADDRESSES[each], url)] or list(ADDRESSES)]


@pytest.mark.slow
def test_no_route_shows_an_owner_a_feature_that_is_off(client_for, world):
    assert walk(client_for(world.me), world, all_routes(), each_in_turn) == []


@pytest.mark.thorough
def test_no_route_shows_a_visitor_anything_with_all_four_off(client, world):
    public = [each for each in all_routes() if "anonymous" in each.who]
    assert walk(client, world, public, lambda route, url: [list(ADDRESSES)]) == []


def test_the_walk_would_notice_each_feature(client_for, world):
    response = client_for(world.me).get(world.work.get_absolute_url())
    for feature in ADDRESSES:
        found = traces(feature, response, text_of(response))
        assert {each.startswith("/") for each in found} == {True, False}, feature
