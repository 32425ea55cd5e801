import threading
import time

import pytest
from django.db import OperationalError, connection, transaction

from escrutinio import turnstile
from escrutinio.models import SiteProfile
from tests.races import race

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(not turnstile.is_available(connection), reason="Only SQLite has one writer"),
]


@pytest.mark.parametrize("within", [transaction.atomic, threading.Lock], ids=["atomic", "bare"])
def test_a_writer_that_never_pauses_lets_another_in(within):
    SiteProfile(name="first").save()
    is_writing, seen = threading.Event(), []

    def hog():
        while len(seen) < 40 and "second" not in seen:
            with transaction.atomic():
                is_writing.set()
                seen.append(SiteProfile.current().name)
                time.sleep(0.2)

    def other():
        is_writing.wait()
        with within():
            SiteProfile.objects.update(name="second")

    race(hog, other)
    assert seen[-1] == "second"


def test_a_writer_that_has_stood_in_line_too_long_gives_up(monkeypatch):
    monkeypatch.setattr(turnstile, "MAX_WAIT_SECONDS", -1)
    with pytest.raises(OperationalError, match="locked"):
        SiteProfile(name="late").save()
    monkeypatch.undo()
    assert not SiteProfile.objects.exists()
