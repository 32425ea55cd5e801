import json
import logging
from io import StringIO

import pytest
from django.test import Client
from django.urls import get_resolver, reverse

from escrutinio import logs
from escrutinio.jobs import enqueue, run_due
from tests.escrutinio.sample_app.tasks import explode

pytestmark = pytest.mark.django_db


@pytest.fixture
def capture(settings, caplog):
    def start(log_format):
        settings.LOG_FORMAT = log_format
        caplog.set_level(logging.INFO, "escrutinio")
        handler.setFormatter(logs.formatter())
        return handler.stream

    handler = logging.StreamHandler(StringIO())
    logging.root.addHandler(handler)
    yield start
    logging.root.removeHandler(handler)


def test_a_request_is_one_line_under_the_id_that_its_answer_carries(capture, client):
    log = capture("json")
    response = client.get("/no%0Awhere/?code=private")
    line = json.loads(log.getvalue())
    assert line["request_id"] == response["X-Request-ID"]
    assert (line["method"], line["path"], line["status"]) == ("GET", "/no%0Awhere/", 404)
    assert line["duration_ms"] > 0
    assert "private" not in log.getvalue()


def test_a_jobs_failure_names_the_job_and_later_lines_do_not(capture):
    log, job = capture("json"), enqueue(explode)
    run_due()
    logging.warning("Something else")
    failure, later = map(json.loads, log.getvalue().splitlines())
    assert (failure["job_id"], failure["task"], failure["level"]) == (job.pk, explode.name, "error")
    assert "the windmill won" in failure["exception"]
    assert "job_id" not in later


@pytest.mark.parametrize("log_format", ["text", "json"])
def test_no_routes_secret_is_logged_even_in_djangos_own_messages(capture, log_format):
    log, routes = capture(log_format), get_resolver().reverse_dict
    parameters = {name: routes[name][0][0][1] for name in routes if isinstance(name, str)}
    secret_paths = [
        reverse(name, kwargs={each: 1 if each == "pk" else "OpenSesame" for each in names})
        for name, names in parameters.items()
        if {"token", "key"} & set(names)
    ]
    assert len(secret_paths) >= 5
    for path in secret_paths:
        Client(enforce_csrf_checks=True).post(path)
        Client().get(f"{path}).")
    assert "CSRF" in log.getvalue()
    assert "OpenSesame" not in log.getvalue()
