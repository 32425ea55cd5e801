"""Reading settings from the environment, with errors that name the variable."""

import json
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured
from django.core.mail.message import sanitize_address

T = TypeVar("T")
D = TypeVar("D")

MAX_REQUEST_RATE = 10**9
MAX_INTRODUCTION_LENGTH = 3000
MAX_FOOTER_LENGTH = 600
MAX_FEATURED_SUBJECTS = 6

_TRUE = {"true", "yes", "y", "on", "ok"}
_FALSE = {"false", "f", "no", "n", "off", "none", "null", "never", "disable", "disabled", ""}
_DOMAIN = r"[\w-]+(\.[\w-]+)*"
_IPV6 = r"\[[0-9a-fA-F:.]+\]"


def read(name: str, parse: Callable[[str], T], default: D) -> T | D:
    """The parsed variable, or `default` if it is unset or empty."""
    text = os.environ.get(name)
    if not text:
        return default
    try:
        return parse(text)
    except (ValueError, LookupError, RecursionError, ImproperlyConfigured) as error:
        raise ImproperlyConfigured(f"{name} is not valid: {error}") from error


def read_switch(name: str, *, default: bool) -> bool:
    """The variable as true or false. One that is set but empty is false."""
    return read(name, boolean, default and name not in os.environ)


def boolean(text: str) -> bool:
    with suppress(ValueError):
        return int(text) != 0
    if (word := text.strip().lower()) not in _TRUE | _FALSE:
        raise ValueError(f"expected true or false, not {text!r}")
    return word in _TRUE


def read_options(name: str) -> dict[str, Any]:
    """The JSON object in a variable, empty if it is unset."""
    return read(name, json_object, None) or {}


def json_object(text: str) -> dict[str, Any]:
    value = json.loads(text)
    if not isinstance(value, dict):
        raise ValueError("expected a JSON object")
    return value


def request_rates(text: str) -> dict[str, int]:
    rates = json_object(text)
    are_numbers = all(
        type(rate) is int and 1 <= rate <= MAX_REQUEST_RATE for rate in rates.values()
    )
    if rates.keys() != {"anonymous", "member"} or not are_numbers:
        raise ValueError('expected two numbers from 1, as in {"anonymous": 600, "member": 1200}')
    return rates


def origin(text: str) -> str:
    url = urlsplit(text)
    if url.scheme not in {"http", "https"} or not _has_host(text) or url.path.strip("/"):
        raise ValueError("expected an address with no path, such as https://example.org")
    return f"{url.scheme}://{url.netloc}"


def web_address(text: str) -> str:
    if not text.startswith(("http://", "https://")) or not _has_host(text):
        raise ValueError("expected an http or https address, such as https://example.org")
    return text


def _has_host(address: str) -> bool:
    """Whether the address names a host. A port that cannot be one raises ValueError."""
    url = urlsplit(address)
    host = url.netloc.rpartition("@")[2]
    return url.port != 0 and bool(re.fullmatch(rf"({_DOMAIN}\.?|{_IPV6})(:\d*)?", host))


def host_names(text: str) -> list[str]:
    """Parse a list of hosts, in which Django's `*` and `.example.org` are allowed."""
    return _names(text, rf"\*|\.?{_DOMAIN}\.?|{_IPV6}", "host names with no scheme or port")


def mail_domains(text: str) -> list[str]:
    return _names(text, _DOMAIN, "domains such as example.edu")


def language_codes(text: str) -> list[str]:
    return _names(text.lower(), r"[a-z]{2,3}(-[a-z0-9]+)*", "language codes such as en")


def _names(text: str, pattern: str, expected: str) -> list[str]:
    names = [name for each in text.split(",") if (name := each.strip())]
    for name in names:
        if not re.fullmatch(pattern, name):
            raise ValueError(f"expected {expected}, separated by commas, not {name!r}")
    return names


def folder(text: str) -> str:
    if Path(text).is_file():
        raise ValueError(f"expected a folder, but {text} is a file")
    return text


def whole_number(minimum: int, maximum: int) -> Callable[[str], int]:
    def bounded(text: str) -> int:
        with suppress(ValueError):
            if minimum <= (number := int(text)) <= maximum:
                return number
        raise ValueError(f"expected a whole number from {minimum} to {maximum}, not {text!r}")

    return bounded


def count(text: str) -> int:
    return whole_number(0, 1000)(text)


def one_of(*choices: str) -> Callable[[str], str]:
    def chosen(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"expected one of {', '.join(choices)}")
        return text.lower()

    return chosen


def sender(text: str) -> str:
    """Check that the text is one mail address.

    Django would find out only when it has a mail to send.
    """
    try:
        sanitize_address(text, "utf-8")
    except ValueError:
        raise ValueError('expected one address, such as "Editors, The" <a@example.org>') from None
    return text


def colour(text: str) -> str:
    """Read three or six hexadecimal digits as `#rrggbb`. No text is no colour."""
    if not (digits := text.strip().lower().removeprefix("#")):
        return ""
    if not re.fullmatch(r"([0-9a-f]{3}){1,2}", digits):
        raise ValueError("expected a colour such as #1d4e89")
    return "#" + (digits if len(digits) == 6 else "".join(2 * digit for digit in digits))


def contact(text: str) -> str:
    """Check that the text is a mail address, a web address or nothing."""
    text = text.strip().removeprefix("mailto:")
    if len(text) <= 300 and not re.search(r"\s", text):
        if not text or re.fullmatch(rf"[\w.+'-]+@[\w-]+\.{_DOMAIN}", text):
            return text
        with suppress(ValueError):
            return web_address(text)
    raise ValueError("expected a mail address, or an http or https address")


def image_digest(text: str) -> str:
    if not re.fullmatch(r"([0-9a-f]{16})?", text):
        raise ValueError("expected the digest of an uploaded image")
    return text


def subject_ids(text: str) -> list[int]:
    ids = list(dict.fromkeys(map(int, _names(text, r"[0-9]{1,18}", "ids of subjects"))))
    if len(ids) > MAX_FEATURED_SUBJECTS:
        raise ValueError(f"expected at most {MAX_FEATURED_SUBJECTS} subjects")
    return ids


def texts_by_language(max_length: int) -> Callable[[str], dict[str, str]]:
    def texts(text: str) -> dict[str, str]:
        found = json_object(text)
        for code, each in found.items():
            if not (re.fullmatch("[a-z]{2,3}", code) and isinstance(each, str)):
                raise ValueError('expected texts by language, as in {"en": "Welcome."}')
            if len(each) > max_length:
                raise ValueError(f"expected at most {max_length} characters in each language")
        return {code: found[code] for code in sorted(found) if found[code].strip()}

    return texts


def redis_url(text: str) -> str:
    # Imported here, since a site without Redis has no use for the client.
    from redis.connection import parse_url

    parse_url(text)  # type: ignore[no-untyped-call]
    return text


def time_zone(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (ValueError, LookupError, OSError):
        raise ValueError(f"expected a time zone such as Europe/Madrid, not {text!r}") from None


def url_with_scheme(parse: Callable[[str], T], *schemes: str) -> Callable[[str], T]:
    """Guard `parse`, which would take an unknown scheme for the name of a module."""

    def guarded(text: str) -> T:
        if text.partition("://")[0] not in schemes:
            raise ValueError(f"expected a URL whose scheme is one of {', '.join(schemes)}")
        return parse(text)

    return guarded
