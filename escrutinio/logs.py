"""Log lines that say which request or job they belong to, and hold no secret link."""

import json
import logging
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from types import MappingProxyType
from uuid import uuid4

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.encoding import escape_uri_path

request_logger = logging.getLogger("escrutinio.requests")

_fields: ContextVar[Mapping[str, object]] = ContextVar("fields", default=MappingProxyType({}))


@contextmanager
def context(**fields: object) -> Iterator[None]:
    """Add `fields` to whatever is logged within the block."""
    token = _fields.set({**_fields.get(), **fields})
    try:
        yield
    finally:
        _fields.reset(token)


def milliseconds_since(start: float) -> float:
    return round(1000 * (time.monotonic() - start), 1)


class RequestLogMiddleware:
    """Logs each request, without its query, under an id that the answer also carries."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        start, request_id, path = time.monotonic(), uuid4().hex, escape_uri_path(request.path)
        with context(request_id=request_id, method=request.method, path=path):
            response = self.get_response(request)
            with context(status=response.status_code, duration_ms=milliseconds_since(start)):
                request_logger.info("%s %s %d", request.method, path, response.status_code)
        response["X-Request-ID"] = request_id
        return response


class TextFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _without_secrets(super().format(record))


class JSONFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            "pid": record.process,
            **_fields.get(),
        }
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        return json.dumps(
            {k: _without_secrets(v) if isinstance(v, str) else v for k, v in entry.items()}
        )


def formatter() -> logging.Formatter:
    return JSONFormatter() if settings.LOG_FORMAT == "json" else TextFormatter()


def _without_secrets(text: str) -> str:
    # Django's own messages quote the path too, so whole texts are searched.
    prefixes = "|".join(map(re.escape, settings.SECRET_PATHS))
    return re.sub(rf"({prefixes})\S+", r"\1[secret]", text)
