"""The features that a site can turn off. Turning one off hides it, and deletes nothing.

A feature names its `Switch` where it registers its routes, its panels and its kinds of
contribution. See `moderation.switched_off` for what then happens to the contributions.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Any

from django.http import Http404, HttpResponseBase
from django.urls import URLPattern, URLResolver
from django.utils.translation import gettext_lazy as _

from escrutinio.site_settings import site_settings

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Route = URLPattern | URLResolver
View = Callable[..., HttpResponseBase]


class SwitchedOffError(Http404):
    """The address is that of a feature which is off. The message says which, fit to show."""


@dataclass(frozen=True, eq=False)
class Switch:
    # That of its setting.
    name: str
    # What whoever asks for the feature is told while it is off.
    reason: "StrOrPromise"

    @property
    def is_on(self) -> bool:
        return bool(getattr(site_settings, self.name))

    def routes(self, *routes: Route) -> list[Route]:
        """Return copies of the routes that answer 404, with the reason, while this is off."""
        return [self._guarded_route(each) for each in routes]

    def _guarded_route(self, route: Route) -> Route:
        if isinstance(route, URLPattern):
            view = self._guarded_view(route.callback)
            return URLPattern(route.pattern, view, route.default_args, route.name)
        inner = self.routes(*route.url_patterns)
        return URLResolver(
            route.pattern, inner, route.default_kwargs, route.app_name, route.namespace
        )

    def _guarded_view(self, view: View) -> View:
        @wraps(view)
        def guarded(*args: Any, **kwargs: Any) -> HttpResponseBase:
            if not self.is_on:
                raise SwitchedOffError(str(self.reason))
            return view(*args, **kwargs)

        vars(guarded)["switches"] = (self, *of_view(view))
        return guarded


RATINGS = Switch("ratings", _("Ratings are turned off on this site."))
REVIEWS = Switch("reviews", _("Reviews are turned off on this site."))
GROUPS = Switch("groups", _("Groups are turned off on this site."))
RANKINGS = Switch("rankings", _("Rankings are turned off on this site."))
SWITCHES = (RATINGS, REVIEWS, GROUPS, RANKINGS)


def is_off(switch: Switch | None) -> bool:
    """Say whether something is off. What has no switch never is."""
    return switch is not None and not switch.is_on


def all_on(switches: Iterable[Switch]) -> bool:
    return all(each.is_on for each in switches)


def of_view(view: View) -> tuple[Switch, ...]:
    """Return the switches that must be on for a route's view to answer."""
    return getattr(view, "switches", ())
