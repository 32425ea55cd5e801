"""Asking whether Redis is there, without waiting long for the answer."""

from django.conf import settings
from redis import Redis, RedisError


def answers() -> bool:
    try:
        with Redis.from_url(settings.REDIS_URL, **settings.REDIS_TIMEOUTS) as redis:
            return bool(redis.ping())
    except RedisError:
        return False
