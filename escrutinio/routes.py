"""The address of a thing by its id. A page has dozens, and `reverse` searches afresh for each."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from django.core.signals import setting_changed
from django.dispatch import receiver
from django.urls import get_script_prefix, get_urlconf, reverse
from django.utils.translation import get_language

ROUTES_KEPT = 512
_STAND_IN = 2**62


def address(route: str, pk: object, *rest: object) -> str:
    """What `reverse` gives for a route in no namespace. Quick if `pk` is an id."""
    if type(pk) is not int or pk < 0:
        return reverse(route, args=(pk, *rest))
    before, after = _around_id(route, tuple(map(str, rest)), routing())
    return f"{before}{pk}{after}"


def routing() -> Hashable:
    """Everything but the settings on which `reverse` depends."""
    return get_script_prefix(), get_urlconf(), get_language()


@lru_cache(ROUTES_KEPT)
def _around_id(route: str, rest: tuple[str, ...], _routing: Hashable) -> tuple[str, str]:
    before, _, after = reverse(route, args=(_STAND_IN, *rest)).partition(str(_STAND_IN))
    return before, after


@receiver(setting_changed)
def _forget(**kwargs: Any) -> None:
    _around_id.cache_clear()
