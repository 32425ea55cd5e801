import socket
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.db import connection, transaction
from django.utils import timezone

from escrutinio.models import CacheEntry, Job, JobState

pytestmark = pytest.mark.django_db


def test_a_job_planned_for_later_is_no_lag_and_failures_are_counted(client):
    Job.objects.create(task="later", due_at=timezone.now() + timedelta(hours=1))
    Job.objects.create(task="broken", state=JobState.FAILED)
    response = client.get("/healthz")
    assert response.status_code == 200
    assert response.json() == {
        "status": "ok",
        "database": "ok",
        "broker": "unused",
        "jobs": {"lag_seconds": 0, "failed": 1},
    }


def test_jobs_that_nobody_runs_are_unhealthy(client):
    Job.objects.create(task="forgotten", due_at=timezone.now() - timedelta(hours=1))
    response = client.get("/healthz")
    assert response.status_code == 503
    assert response.json()["jobs"]["lag_seconds"] >= 3600


def test_a_broken_database_is_unhealthy(client):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("ALTER TABLE escrutinio_job RENAME TO mislaid")
        response = client.get("/healthz")
        transaction.set_rollback(True)
    assert response.status_code == 503
    assert response.json()["database"] == "unavailable"


def test_a_broker_that_refuses_degrades_the_site_but_keeps_it_in_service(client, settings):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        settings.REDIS_URL = f"redis://127.0.0.1:{not_listening.getsockname()[1]}"
        response = client.get("/healthz")
    assert response.status_code == 200
    assert response.json().items() >= {"status": "degraded", "broker": "unavailable"}.items()


def test_without_redis_the_cache_is_in_the_database():
    cache.set("attempts", 3)
    assert (cache.get("attempts"), CacheEntry.objects.count()) == (3, 1)


def test_a_key_in_the_database_cache_is_added_only_while_it_is_free():
    assert [cache.add("lock", holder) for holder in ("first", "second")] == [True, False]
    assert cache.get("lock") == "first"
    CacheEntry.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert cache.add("lock", "third")
    assert cache.get("lock") == "third"
