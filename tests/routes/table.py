from collections.abc import Callable
from dataclasses import dataclass

from django.urls import reverse

OWNERS = frozenset({"owner"})
MODERATORS = OWNERS | {"moderator"}
DECIDERS = MODERATORS | {"collaborator"}
CONTRIBUTORS = DECIDERS | {"user"}
MEMBERS = CONTRIBUTORS | {"banned"}
EVERYONE = MEMBERS | {"anonymous"}
NOBODY = frozenset()


@dataclass(frozen=True)
class Route:
    """`args`, `data` and `query` may be functions of the `World`. The API gets JSON or files."""

    method: str
    name: str
    who: frozenset
    args: Callable | None = None
    data: Callable | dict | None = None
    query: Callable | str = ""

    def url(self, world):
        made = self.args(world) if self.args else ()
        args = [getattr(arg, "pk", arg) for arg in (made if isinstance(made, tuple) else (made,))]
        query = self.query(world) if callable(self.query) else self.query
        return reverse(self.name, args=args) + query

    def payload(self, world):
        return self.data(world) if callable(self.data) else self.data or {}

    def send(self, client, url, data):
        if self.method == "get":
            return client.get(url)
        has_file = any(hasattr(value, "read") for value in data.values())
        if self.name.startswith("api:") and not has_file:
            return getattr(client, self.method)(url, data, content_type="application/json")
        return client.post(url, data)


def get(name, who, args=None, *, query=""):
    return Route("get", name, who, args, query=query)


def post(name, who, args=None, data=None):
    return Route("post", name, who, args, data)


def put(name, who, args=None, data=None):
    return Route("put", name, who, args, data)


def patch(name, who, args=None, data=None):
    return Route("patch", name, who, args, data)


def delete(name, who, args=None, data=None):
    return Route("delete", name, who, args, data)
