import time

import pytest
from django.test import Client

from escrutinio.api import throttling
from tests.api.clients import error, with_token

INDEX = "/api/v1/"


@pytest.fixture(autouse=True)
def _low_limits(settings, db):
    settings.API_REQUESTS_A_MINUTE = {"anonymous": 2, "member": 3}
    throttling._in_this_process.clear()


def statuses(clients):
    return [client.get(INDEX).status_code for client in clients]


def test_a_stranger_waits_as_long_as_told_and_costs_no_query(
    client, django_assert_num_queries, monkeypatch
):
    with django_assert_num_queries(0):
        assert statuses([client] * 2) == [200, 200]
        refused = client.get(INDEX)
    assert error(refused) == (429, "throttled")
    assert 0 < int(refused["Retry-After"]) <= 60
    later = time.time() + int(refused["Retry-After"])
    monkeypatch.setattr(time, "time", lambda: later)
    assert statuses([client]) == [200]


def test_a_members_tokens_share_one_allowance(client, user, moderator):
    assert statuses(with_token(user) for _ in range(4)) == [200, 200, 200, 429]
    assert statuses([with_token(moderator), client]) == [200, 200]


def test_a_token_that_reads_only_what_is_public_still_counts_as_its_member(client, user):
    clients = [with_token(user, "contribute")] * 3 + [with_token(user), client]
    answers = [each.get("/api/v1/dimensions/").status_code for each in clients]
    assert answers == [200, 200, 200, 429, 200]


@pytest.mark.parametrize(("proxies", "third"), [(0, 429), (1, 200)])
def test_a_forwarded_address_counts_only_behind_a_proxy(settings, proxies, third):
    if proxies:
        settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"NUM_PROXIES": proxies}
    clients = (Client(headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in range(3))
    assert statuses(clients) == [200, 200, third]


def test_one_ipv6_network_is_one_visitor():
    addresses = ["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:1::1"]
    assert statuses(Client(REMOTE_ADDR=each) for each in addresses) == [200, 200, 429, 200]
