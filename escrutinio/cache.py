"""The site's cache. Sign-in limits are counted in it, so it must neither hang nor forget."""

import logging
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.core.cache.backends.db import DatabaseCache
from django.core.cache.backends.redis import RedisCache
from django.db import OperationalError, connection
from redis import RedisError

from escrutinio import broker

logger = logging.getLogger(__name__)

REST_SECONDS = 5


class _Breaker:
    """Keeps this process away from a Redis that has failed, until it answers again."""

    _ask_at: float | None = None

    def allows(self) -> bool:
        if (ask_at := self._ask_at) is not None and time.monotonic() >= ask_at:
            # Put off first, so that only this thread waits for the answer.
            self._ask_at = time.monotonic() + REST_SECONDS
            if broker.answers():
                logger.warning("Redis answers again, and holds the cache.")
                self._ask_at = None
        return self._ask_at is None

    def trip(self, error: RedisError) -> None:
        logger.error("Redis cannot be used, so the database holds the cache: %s", error)
        self._ask_at = time.monotonic() + REST_SECONDS


_breaker = _Breaker()


def is_in_redis() -> bool:
    return bool(settings.REDIS_URL) and _breaker.allows()


def _falling_back(operation: str) -> Callable[..., Any]:
    def attempt(self: RedisCache, *args: Any, **kwargs: Any) -> Any:
        if _breaker.allows():
            try:
                return getattr(RedisCache, operation)(self, *args, **kwargs)
            except RedisError as error:
                _breaker.trip(error)
        return getattr(caches["database"], operation)(*args, **kwargs)

    return attempt


class FallbackCache(RedisCache):
    """Redis, or the database while Redis fails. Entries are not carried from one to the other."""

    add = _falling_back("add")
    delete = _falling_back("delete")
    delete_many = _falling_back("delete_many")
    get = _falling_back("get")
    get_many = _falling_back("get_many")
    has_key = _falling_back("has_key")
    incr = _falling_back("incr")
    set = _falling_back("set")
    set_many = _falling_back("set_many")
    touch = _falling_back("touch")


class TableCache(DatabaseCache):
    def add(self, *args: Any, **kwargs: Any) -> bool:
        """Django reports a failed write as a key already taken, and allauth that as a limit met."""
        connection.errors_occurred = False
        is_added = super().add(*args, **kwargs)
        if connection.errors_occurred:
            raise OperationalError("The cache table cannot be written to.")
        return is_added
