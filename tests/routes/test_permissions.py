from copy import deepcopy

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver
from django.utils import timezone

from moderation.models import Member
from tests import factories
from tests.routes import all_routes
from tests.routes.table import DECIDERS, EVERYONE
from tests.routes.world import World

# Libraries' own routes, which their own suites cover. The admin's are walked in test_admin.
BORROWED = ("allauth.urls", "admin")


def route_names(patterns, namespace=""):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield namespace + str(pattern.name)
        elif getattr(pattern.urlconf_name, "__name__", pattern.namespace) not in BORROWED:
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from route_names(pattern.url_patterns, inner)


def test_every_route_is_in_the_table():
    served = set(route_names(get_resolver().url_patterns))
    assert "queue" in served
    # The one left is allauth's own view, under a limit.
    assert served - {route.name for route in all_routes()} == {"orcid_callback"}


def outcome(response):
    if response.status_code in (401, 403, 404, 410):
        return "refused"
    if response.status_code >= 400:
        return f"status {response.status_code}"
    return "refused" if "/login/" in response.get("Location", "") else "served"


def try_route(client, route, role, world):
    url, data = route.url(world), route.payload(world)
    if role == "banned":
        Member.objects.filter(pk=world.me.pk).update(banned_at=timezone.now())
    return outcome(route.send(client, url, data))


def member_with(role):
    if role == "owner":
        return factories.owner()
    return factories.member(role=role if role in DECIDERS else "user")


@pytest.mark.thorough
@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_each_role_reaches_what_it_should_and_nothing_else(client_for, role):
    surprises, world = [], World(member_with(role))
    # Made once, since most routes need them. All else is made for one route and rolled back.
    assert world.work
    assert world.stranger
    client = client_for(None if role == "anonymous" else world.me)
    cookies = client.cookies
    for route in all_routes():
        client.cookies = deepcopy(cookies)
        with transaction.atomic():
            found = try_route(client, route, role, deepcopy(world))
            transaction.set_rollback(True)
        if found != ("served" if role in route.who else "refused"):
            surprises.append(f"{route.method} {route.name}: {found}")
    assert surprises == []
