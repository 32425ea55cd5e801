"""The sections of the pages on which owners manage the site.

A feature registers its own from its `site_sections` module.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Section:
    label: "StrOrPromise"
    # The name of a route without arguments. Pages whose addresses begin with its own belong to it.
    route: str
    order: int


_sections: list[Section] = []


def register(label: "StrOrPromise", route: str, order: int) -> None:
    """Add a section to the side navigation, where lower orders come first."""
    _sections.append(Section(label, route, order))


def registered() -> list[Section]:
    return sorted(_sections, key=lambda section: section.order)
