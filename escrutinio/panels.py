"""Letting features put panels on a page that does not know them.

A page has one `PanelRegistry`. A feature registers a function on it, in its `panels` module. The
page's view calls `gather`, and its template includes what comes back at each of its places.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from escrutinio.switches import Switch, is_off

# What the view knows, and hands to every panel's function.
Page = TypeVar("Page")
Data = TypeVar("Data")


@dataclass(frozen=True)
class GatheredPanel:
    """A template, and the data that it reads as `panel`."""

    template: str
    data: object


@dataclass(frozen=True)
class _Registered(Generic[Page]):
    place: str
    order: int
    template: str
    stylesheet: str
    always: bool
    switch: Switch | None
    function: Callable[[Page], object]


class PanelRegistry(Generic[Page]):
    """The panels of one page. Where `shown_if` says no, only those registered `always` show."""

    def __init__(self, *places: str, shown_if: Callable[[Page], bool] = lambda page: True) -> None:
        self.places, self._shown_if = places, shown_if
        self._panels: list[_Registered[Page]] = []

    def register(
        self,
        template: str,
        *,
        place: str,
        order: int,
        stylesheet: str = "",
        always: bool = False,
        switch: Switch | None = None,
    ) -> Callable[[Callable[[Page], Data]], Callable[[Page], Data]]:
        """Register a function that returns a panel's data, or None to leave the panel out.

        Within a place, the lowest `order` comes first. `stylesheet` names a static file.
        While `switch` is off, the function is not called.
        """
        if place not in self.places:
            raise ValueError(f"No place is called {place!r}. Use one of: {', '.join(self.places)}.")

        def decorate(function: Callable[[Page], Data]) -> Callable[[Page], Data]:
            panel = _Registered(place, order, template, stylesheet, always, switch, function)
            self._panels.append(panel)
            self._panels.sort(key=lambda each: (self.places.index(each.place), each.order))
            return function

        return decorate

    def gather(self, page: Page) -> dict[str, object]:
        """Call the panels' functions. Return the page's `panels` by place, and `stylesheets`."""
        is_shown = self._shown_if(page)
        panels: dict[str, list[GatheredPanel]] = {place: [] for place in self.places}
        offered = [each for each in self._panels if not is_off(each.switch)]
        for each in offered:
            if (is_shown or each.always) and (data := each.function(page)) is not None:
                panels[each.place].append(GatheredPanel(each.template, data))
        sheets = dict.fromkeys(each.stylesheet for each in offered if each.stylesheet)
        return {"panels": panels, "stylesheets": list(sheets)}
