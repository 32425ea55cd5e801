"""Reading settings from the environment, with errors that name the variable."""

import json
import os
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured
from django.core.mail.message import sanitize_address

T = TypeVar("T")
D = TypeVar("D")


def read(name: str, parse: Callable[[str], T], default: D) -> T | D:
    """The parsed variable, or `default` if it is unset or empty."""
    text = os.environ.get(name)
    if not text:
        return default
    try:
        return parse(text)
    except (ValueError, LookupError, ImproperlyConfigured) as error:
        raise ImproperlyConfigured(f"{name} is not valid: {error}") from error


def read_options(name: str) -> dict[str, Any]:
    """The JSON object in a variable, empty if it is unset."""
    return read(name, _json_object, None) or {}


def _json_object(text: str) -> dict[str, Any]:
    value = json.loads(text)
    if not isinstance(value, dict):
        raise ValueError("expected a JSON object")
    return value


def origin(text: str) -> str:
    url = urlsplit(text)
    if url.scheme not in {"http", "https"} or not url.hostname or url.path.strip("/"):
        raise ValueError("expected an address with no path, such as https://example.org")
    return f"{url.scheme}://{url.netloc}"


def count(text: str) -> int:
    if (number := int(text)) < 0:
        raise ValueError("expected 0 or more")
    return number


def one_of(*choices: str) -> Callable[[str], str]:
    def chosen(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"expected one of {', '.join(choices)}")
        return text.lower()

    return chosen


def sender(text: str) -> str:
    """Django would find out only when it has a mail to send."""
    try:
        sanitize_address(text, "utf-8")
    except ValueError:
        raise ValueError('expected one address, such as "Editors, The" <a@example.org>') from None
    return text


def redis_url(text: str) -> str:
    # Imported here, since a site without Redis has no use for the client.
    from redis.connection import parse_url

    parse_url(text)  # type: ignore[no-untyped-call]
    return text


def time_zone(text: str) -> str:
    return ZoneInfo(text).key


def url_with_scheme(parse: Callable[[str], T], *schemes: str) -> Callable[[str], T]:
    """Guard `parse`, which would take an unknown scheme for the name of a module."""

    def guarded(text: str) -> T:
        if text.partition("://")[0] not in schemes:
            raise ValueError(f"expected a URL whose scheme is one of {', '.join(schemes)}")
        return parse(text)

    return guarded
