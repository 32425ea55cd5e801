"""The worklists: searches for the works that need mending."""

from dataclasses import dataclass

from bibliography.search import missing
from bibliography.search.criteria import Criteria
from bibliography.search.service import search

_GAPS = ("date", "language", "container", "pages", "author", "publisher")


@dataclass(frozen=True)
class Worklist:
    name: str
    label: str
    criteria: Criteria

    def count(self) -> int:
        return len(search(self.criteria))


def gaps() -> list[Worklist]:
    """Return the lists of works that lack something."""
    return [
        Worklist(name, str(missing.FIELDS[name].label), Criteria().choosing("missing", [name]))
        for name in _GAPS
    ]
