"""Input that no form would send gets an answer, never a crash. Only PostgreSQL minds a NUL."""

import pytest
from django.db import transaction
from django.urls import resolve, reverse

from tests import factories
from tests.routes import all_routes
from tests.routes.world import World

HUGE = "9" * 30
# The parameters that pages read. Each route gets them all, and takes what it knows.
NAMES = """
    action author before canned category days decided dimension edition excepted find format group
    id identifier kind language layout letter locale member min_days name next note page person q
    reason role round selected show shown sort stars state statement status style tag tags text
    title turn_to type username value verdict version works year year_from
""".split()  # noqa: SIM905


def requests_for(route, world):
    path, _mark, query = route.url(world).partition("?")
    valid = route.payload(world) or dict(pair.split("=") for pair in query.split("&") if pair)
    for name, value in resolve(path).kwargs.items():
        junk = HUGE if isinstance(value, int) else "a%00b"
        yield name, route.method, path.replace(f"/{value}", f"/{junk}", 1), valid
    yield "empty", "post", path, {}
    nul, huge = dict.fromkeys(NAMES, "a\0b"), dict.fromkeys(NAMES, HUGE)
    yield "NUL", route.method, path, nul | valid
    yield "huge", route.method, path, huge | valid
    if valid or route.method == "get":
        yield "only NUL", route.method if valid else "post", path, nul


def crashes(client, route, world):
    session = client.cookies["sessionid"].value
    for label, method, url, data in requests_for(route, world):
        with transaction.atomic():
            response = getattr(client, method)(url, data)
            if response.streaming:
                response.getvalue()
            transaction.set_rollback(True)
        # Some routes sign in someone else, and the rest would be tried as a stranger.
        client.cookies["sessionid"] = session
        if response.status_code >= 500:
            yield f"{method} {route.name}, {label}: {response.exc_info[1]!r}"


@pytest.mark.thorough
def test_junk_parameters_and_empty_posts_crash_no_page(client_for):
    routes = [r for r in all_routes() if "owner" in r.who and not r.name.startswith("api:")]
    moderator = factories.owner()
    client = client_for(moderator)
    client.raise_request_exception = False
    found = []
    for route in routes:
        with transaction.atomic():
            found += crashes(client, route, World(moderator))
            transaction.set_rollback(True)
    assert len(routes) > 100
    assert client.get(reverse("hidden")).status_code == 200
    assert found == []
