"""What the reference fills in for "Try it out" is accepted as it stands, but for its ids."""

import json
from importlib import import_module
from urllib.parse import urlencode

import pytest
from django.test import Client

from tests import factories
from tests.api.clients import JSON, with_token
from tests.api.operations import UNDESCRIBED, locate, undone
from tests.bibliography.identifiers.samples import OPEN_LIBRARY
from tests.loopback import Loopback, Reply
from tests.routes import all_routes
from tests.routes.table import MODERATORS, post
from tests.routes.world import World

# Only the site can say what these are. The route table supplies them.
NAMING_SOMETHING = {
    *("author", "citation", "contributions", "duplicate", "edition", "into", "receipt"),
    *("citations", "offers", "shown", "subject", "tag", "username", "work", "works"),
}
# The table has these only as they are without their services.
WITH_A_SERVICE = [
    post("api:look_up", MODERATORS),
    post("api:translate_review", MODERATORS, lambda w: w.review),
]
PLACEHOLDERS = {"string": "string", "integer": 0, "number": 0, "boolean": True}


@pytest.fixture
def schema(db):
    return Client().get("/api/v1/schema/").json()


def made_up(shape, schema):
    """What Swagger UI shows for a body that has no example."""
    if "$ref" in shape:
        return made_up(schema["components"]["schemas"][shape["$ref"].rpartition("/")[2]], schema)
    if "default" in shape:
        return shape["default"]
    if parts := shape.get("allOf") or shape.get("oneOf"):
        return made_up(parts[0], schema)
    if "enum" in shape:
        return shape["enum"][0]
    if shape["type"] == "array":
        return [made_up(shape["items"], schema)]
    if shape["type"] == "object":
        members = shape.get("properties", {"additionalProp1": {"type": "string"}})
        return {name: made_up(each, schema) for name, each in members.items()}
    return shape.get("minimum", PLACEHOLDERS[shape["type"]])


def send_example(route, me, schema):
    world = World(me)
    path = route.url(world).partition("?")[0]
    real = {name: value for name, value in route.payload(world).items() if name in NAMING_SOMETHING}
    operation = schema["paths"][locate(schema["paths"], path)[0]][route.method]
    query = {
        each["name"]: made_up(each["schema"], schema)
        for each in operation.get("parameters", [])
        if each["in"] == "query" and (each.get("required") or "default" in each["schema"])
    }
    body = {}
    if content := operation.get("requestBody", {}).get("content", {}).get(JSON):
        body = content.get("example") or made_up(content["schema"], schema)
        body = {name: real.get(name, value) for name, value in body.items()}
    response = with_token(me).generic(
        route.method.upper(), f"{path}?{urlencode(query)}", json.dumps(body), JSON
    )
    return operation["operationId"], response


@pytest.mark.once
@pytest.mark.thorough
def test_every_operation_accepts_its_example(schema, settings):
    me, accepted, refused = factories.owner(), set(), {}
    routes = [r for r in all_routes() if r.name.startswith("api:") and r.name not in UNDESCRIBED]
    with Loopback(Reply(json=OPEN_LIBRARY | {"translatedText": "Sound."})) as service:
        settings.LOOKUPS, settings.LIBRETRANSLATE_URL = True, service.url
        settings.LOOKUP_URLS = dict.fromkeys(settings.LOOKUP_URLS, service.url)
        for route in [r for r in routes if "owner" in r.who] + WITH_A_SERVICE:
            me.refresh_from_db()
            with undone():
                name, response = send_example(route, me, schema)
            if response.status_code < 400:
                accepted.add(name)
            else:
                refused[name] = response.json()["detail"]
    assert refused == {}
    assert accepted == {each["operationId"] for each in operations(schema)}


def operations(schema):
    return [operation for path in schema["paths"].values() for operation in path.values()]


@pytest.mark.parametrize("app", ["bibliography", "moderation", "reputation"])
def test_every_example_that_is_written_is_shown(schema, app):
    shown = {
        each["operationId"]: each["requestBody"]["content"][JSON].get("example")
        for each in operations(schema)
        if "requestBody" in each
    }
    assert import_module(f"{app}.api.examples").REQUESTS.items() <= shown.items()
