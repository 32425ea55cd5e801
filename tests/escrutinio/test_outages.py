"""Which errors are told as an outage. `tests/faults` causes real ones in real processes."""

import errno

import pytest
from django.db import DatabaseError, OperationalError, connection, transaction
from django.test import Client

from escrutinio.outages import is_outage

pytestmark = pytest.mark.django_db


def failing(error, on=""):
    def execute(run, sql, *arguments):
        if sql.startswith(on):
            raise error
        return run(sql, *arguments)

    return connection.execute_wrapper(execute)


@pytest.mark.parametrize(
    ("error", "status", "code"),
    [
        (OperationalError("server closed the connection"), 503, "unavailable"),
        (OSError(errno.ENOSPC, "No space left on device"), 503, "unavailable"),
        (OSError(errno.ENOENT, "No such file"), 500, "server_error"),
    ],
)
def test_an_outage_is_not_told_as_a_bug(error, status, code):
    client = Client(raise_request_exception=False)
    with failing(error):
        page, missing, answer = map(client.get, ["/", "/nowhere/", "/api/v1/citations/"])
    assert page.status_code == missing.status_code == answer.status_code == status
    assert ("Unavailable for now" in page.text) == (status == 503)
    assert answer.json()["code"] == code


def test_a_session_that_cannot_be_saved_is_not_the_visitors_fault(settings, client_for, user):
    settings.SESSION_SAVE_EVERY_REQUEST = True
    client = client_for(user)
    with failing(OperationalError("disk is full"), on='UPDATE "django_session"'):
        assert client.get("/").status_code == 503


def test_a_wrong_query_is_no_outage():
    with pytest.raises(DatabaseError) as raised, transaction.atomic():
        connection.cursor().execute("SELECT * FROM mislaid")
    assert not is_outage(raised.value)
