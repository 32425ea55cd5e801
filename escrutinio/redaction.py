"""Taking the environment's secrets out of an error, before a page shows it."""

import re
from base64 import b64encode
from collections.abc import Iterator

from django.conf import settings

MAX_LENGTH = 500
_HIDDEN = "[secret]"
_SECRET_NAME = re.compile(r"(KEY|SECRET|PASSWORD|TOKEN)$")
_PASSWORD_IN_URL = re.compile(r"(://[^/\s:@]*:)[^/\s]*(?=@)")


def without_secrets(text: str) -> str:
    """Put the text on one short line, with no password or key from the settings."""
    for secret in sorted(filter(None, _secrets()), key=len, reverse=True):
        text = text.replace(secret, _HIDDEN)
    text = _PASSWORD_IN_URL.sub(rf"\1{_HIDDEN}", text)
    return " ".join(text.replace("\x00", "").split())[:MAX_LENGTH]


def _secrets() -> Iterator[str]:
    for name in filter(_SECRET_NAME.search, dir(settings)):
        if isinstance(value := getattr(settings, name), str):
            yield value
    yield str(settings.DATABASES["default"].get("PASSWORD") or "")
    if password := settings.EMAIL_HOST_PASSWORD:
        # A mail server may quote what it was sent, in either of SMTP's ways of signing in.
        for sent in (password, f"\0{settings.EMAIL_HOST_USER}\0{password}"):
            yield b64encode(sent.encode()).decode()
