"""Whatever is typed as a search gets an answer, wherever there is a box for it."""

import pytest
from django.urls import reverse
from hypothesis import HealthCheck, example, given, settings

from tests.bibliography.search.test_pages import typed
from tests.routes.world import World

LISTS = (
    *("search", "search_feed", "export", "authors", "tags", "library"),
    *("api:citations", "api:export_citations", "api:authors", "api:tags", "api:library"),
)


@pytest.fixture
def ask(client_for, moderator):
    world, client = World(moderator), client_for(moderator)
    assert world.tag
    work, person = world.my_saved_work, world.person
    pickers = {"find_same_work": work, "link_edition": work, "find_same_author": person}
    urls = [*map(reverse, LISTS), *(reverse(name, args=[of.pk]) for name, of in pickers.items())]
    return lambda q: {url: client.get(url, {"q": q, "format": "ris"}) for url in urls}


@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=10,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(typed)
@example("-\"a* OR title:( NEAR(\\ & !b <-> :* %_' \0\ufffe")
def test_no_search_causes_an_error(ask, q):
    for url, response in ask(q).items():
        response.getvalue()
        # The API's plain word filters refuse a NUL by name, as all its fields do.
        is_refused = "\0" in q and url.startswith("/api/") and response.status_code == 400
        assert response.status_code == 200 or is_refused, url
