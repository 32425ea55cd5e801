"""Schemathesis, in this process, on every operation.

The route table supplies real objects for each path and one sound request. Generated queries and
bodies follow, valid and not, so that they reach the code behind the first "not found".
"""

import os

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from schemathesis import GenerationMode, checks

from moderation.api import tokens
from moderation.models.tokens import Scope
from tests import factories
from tests.api.operations import UNDESCRIBED, locate, undone
from tests.routes import all_routes
from tests.routes.world import World

EXAMPLES = int(os.environ.get("ESCRUTINIO_API_EXAMPLES", "4"))
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
SEEDED = hypothesis.settings(
    max_examples=EXAMPLES,
    derandomize=True,
    deadline=None,
    phases=[hypothesis.Phase.generate],
    suppress_health_check=list(hypothesis.HealthCheck),
)


@pytest.fixture
def schema(db, settings):
    settings.API_REQUESTS_A_MINUTE = {"anonymous": 10**6, "member": 10**6}
    # As Django's own client does, or the test's transaction would end with the first request.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def check(case, headers):
    with undone():
        response = case.call(headers=headers)
    case.validate_response(response, checks=CHECKS)
    return response.status_code


def check_route(schema, route, world, headers, tried):
    path, _, query = route.url(world).partition("?")
    body = route.payload(world)
    template, ids = locate(schema.raw_schema["paths"], path)
    operation = schema[template][route.method]
    sound = {"body": body, "media_type": "application/json"} if body else {}
    params = dict(pair.split("=") for pair in query.split("&") if pair)
    status = check(operation.Case(path_parameters=ids, query=params, **sound), headers)
    assert (status < 400) == ("owner" in route.who), status
    if operation.label in tried:
        return
    tried.add(operation.label)

    def generate(mode):
        @SEEDED
        @hypothesis.given(operation.as_strategy(mode, path_parameters=ids, headers={}, cookies={}))
        def generated(case):
            check(case, headers)

        generated()

    if operation.query or operation.body:
        generate(GenerationMode.POSITIVE)
        generate(GenerationMode.NEGATIVE)
    for stray in ("0", "9" * 30, "%00") if ids else ():
        strays = dict.fromkeys(ids, stray)
        check(operation.Case(path_parameters=strays, query=params, **sound), headers)


@pytest.mark.slow
def test_every_operation_answers_as_its_schema_says(schema):
    me, tried, failures = factories.owner(), set(), []
    headers = {"Authorization": f"Bearer {tokens.create(me, 'Test', Scope.values)[1]}"}
    routes = [r for r in all_routes() if r.name.startswith("api:") and r.name not in UNDESCRIBED]
    for route in sorted(routes, key=lambda route: "owner" not in route.who):
        me.refresh_from_db()
        try:
            with undone():
                check_route(schema, route, World(me), headers, tried)
        except (Exception, BaseExceptionGroup) as failure:
            failures.append((route.method, route.name, failure))
    assert failures == []
    assert tried == {result.ok().label for result in schema.get_all_operations()}
