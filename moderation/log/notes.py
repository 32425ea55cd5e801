"""How other apps word their own entries in the log, of which this app knows nothing."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from django.urls import reverse

from moderation.models import LogEntry

# Given entries and whether a moderator reads them, it returns a sentence for each, by id.
Describer: TypeAlias = Callable[[Sequence[LogEntry], bool], Mapping[int, str]]

_describers: dict[str, Describer] = {}
_routes: dict[str, str] = {}


def describes(key: str, *, route: str = "") -> Callable[[Describer], Describer]:
    """Register the function that words the entries whose `details` hold this key.

    With a `route`, the words link to that page, whose argument is the key's value.
    """

    def register(describer: Describer) -> Describer:
        _describers[key] = describer
        if route:
            _routes[key] = route
        return describer

    return register


def notes_for(entries: Sequence[LogEntry], *, for_moderator: bool) -> dict[int, str]:
    """Word those of the entries that another app describes, calling each describer once."""
    notes: dict[int, str] = {}
    for key, describe in _describers.items():
        if theirs := [entry for entry in entries if key in entry.details]:
            notes |= describe(theirs, for_moderator)
    return notes


def note_url(entry: LogEntry) -> str:
    """Return the address of the page that tells more of an entry, or ""."""
    keys = _routes.keys() & entry.details.keys()
    return next((reverse(_routes[key], args=[entry.details[key]]) for key in keys), "")
