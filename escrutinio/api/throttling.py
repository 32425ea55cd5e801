"""A cap on requests a minute, for each member and for each address that has not signed in."""

import math
import time
from ipaddress import IPv6Address, ip_address, ip_network
from typing import TYPE_CHECKING

from django.core.cache import BaseCache, cache
from django.core.cache.backends.locmem import LocMemCache
from django.http import HttpRequest
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from escrutinio import stored_settings
from escrutinio.cache import is_in_redis
from escrutinio.site_settings import site_settings

if TYPE_CHECKING:
    from rest_framework.views import APIView

WINDOW_SECONDS = 60
# One subscriber is given a whole network of this size.
IPV6_PREFIX = 64

# Without Redis the site's cache is a table, and counting there would make every read a write.
_in_this_process = LocMemCache("api-throttle", {"OPTIONS": {"MAX_ENTRIES": 10_000}})


class Throttle(BaseThrottle):
    def allow_request(self, request: Request, view: "APIView") -> bool:
        if request.user.is_authenticated:
            return self._counts(f"member:{request.user.pk}", "member")
        return self._counts(self._network(request), "anonymous")

    def _counts(self, who: str, standing: str) -> bool:
        """Count a request, and return whether it is within the limit."""
        with stored_settings.recent():
            limit = site_settings.api_requests_a_minute[standing]
        counts: BaseCache = cache if is_in_redis() else _in_this_process
        now = time.time()
        self.ends_at = counts.get_or_set(f"api:{who}", now + WINDOW_SECONDS, WINDOW_SECONDS) or now
        key = f"api:{who}:{self.ends_at}"
        # The count outlives its window, so it cannot expire between these two calls.
        counts.add(key, 0, 2 * WINDOW_SECONDS)
        try:
            return bool(counts.incr(key) <= limit)
        except ValueError:  # Redis failed or restarted between them.
            return True

    def wait(self) -> int:
        return max(1, math.ceil(self.ends_at - time.time()))

    def _network(self, request: Request) -> str:
        try:
            address = ip_address(self.get_ident(request))
        except ValueError:
            return "unknown"
        if isinstance(address, IPv6Address):
            return str(address.ipv4_mapped or ip_network((address, IPV6_PREFIX), strict=False))
        return str(address)


def admits_visitor(request: HttpRequest) -> bool:
    """Count a visitor's request that no view will see, and return whether it may be answered."""
    if not request.path_info.startswith("/api/"):
        return True
    throttle = Throttle()
    return throttle._counts(throttle._network(Request(request)), "anonymous")
