"""When the settings that are stored on the site are read, and for how long they are kept.

A request or a job reads them once, with the site's profile, and so sees one consistent set.
Anything else, such as a command, reads them again when they are `STORED_SETTINGS_SECONDS` old.
"""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeAlias

from django.apps import apps
from django.conf import settings
from django.db import Error, connection, transaction

# By name, each setting as its environment variable would be written.
Texts: TypeAlias = Mapping[str, str]


class Profile(Protocol):
    """What this module needs of `SiteProfile`, whose own module is in a higher layer."""

    @property
    def setting_texts(self) -> Texts: ...


@dataclass
class _Snapshot:
    outer: "_Snapshot | None"
    profile: Profile | None = None
    data_version: str | None = None


@dataclass(frozen=True)
class _Reading:
    texts: Texts
    # None once it is known to be out of date.
    read_at: float | None


_snapshot: ContextVar[_Snapshot | None] = ContextVar("settings snapshot", default=None)
_latest: ContextVar[_Reading | None] = ContextVar("latest reading of settings", default=None)
_supposed: ContextVar[Texts | None] = ContextVar("supposed settings", default=None)
# The profile that this process last read for a visitor, by the version of the site's data.
_by_data_version: dict[str, Profile] = {}


def texts() -> Texts:
    """Return the stored settings."""
    if (given := _supposed.get()) is not None:
        return given
    if _snapshot.get():
        return profile().setting_texts
    latest = _latest.get() or _Reading({}, None)
    age = None if latest.read_at is None else time.monotonic() - latest.read_at
    if age is not None and age < settings.STORED_SETTINGS_SECONDS:
        return latest.texts
    found = _read_if_possible()
    return remember(latest.texts if found is None else found)


def profile() -> Profile:
    """Return the site's profile, which a request or a job reads only once."""
    held = _snapshot.get()
    if held is None:
        return _fetch()
    if held.profile is None:
        held.profile = _fetch() if held.data_version is None else _fetch_for(held.data_version)
    return held.profile


@contextmanager
def snapshot() -> Iterator[None]:
    """Keep the settings as they are first read in the block, unless the block changes them."""
    token = _snapshot.set(_Snapshot(_snapshot.get()))
    try:
        yield
    finally:
        _snapshot.reset(token)


@contextmanager
def recent() -> Iterator[None]:
    """Make do within the block with settings read a moment ago, if that saves a query.

    It is for what an API request needs before it is let in, so that refusing a flood costs none.
    """
    held = _snapshot.get()
    is_at_hand = held is not None and (held.profile or held.data_version)
    token = _snapshot.set(held if is_at_hand else None)
    try:
        yield
    finally:
        _snapshot.reset(token)


def reuse_for(data_version: str) -> None:
    """Let the snapshot use the profile that was read at this version of the site's data."""
    if held := _snapshot.get():
        held.data_version = data_version


@contextmanager
def supposed(stored: Texts) -> Iterator[None]:
    """Read settings within the block as if these were the ones stored, and unchecked."""
    token = _supposed.set(stored)
    try:
        yield
    finally:
        _supposed.reset(token)


@contextmanager
def ignored() -> Iterator[None]:
    """Read only the environment and Django's settings within the block, and never the database."""
    with supposed({}):
        yield


def are_supposed() -> bool:
    return _supposed.get() is not None


def remember(stored: Texts) -> Texts:
    """Take these for the stored settings, as if they had just been read outside a snapshot."""
    _latest.set(_Reading(stored, time.monotonic()))
    return stored


def forget() -> None:
    """Have the settings read again when they are next used, because this thread changed them."""
    held = _snapshot.get()
    while held:
        held.profile = held.data_version = None
        held = held.outer
    if latest := _latest.get():
        _latest.set(_Reading(latest.texts, None))


def _fetch() -> Profile:
    found: Profile = apps.get_model("escrutinio", "SiteProfile").fetch()
    return found


def _fetch_for(data_version: str) -> Profile:
    global _by_data_version
    found = _by_data_version.get(data_version) or _fetch()
    _by_data_version = {data_version: found}
    return found


def _read_if_possible() -> Texts | None:
    """Read the settings, unless the database is missing, away or not yet migrated."""
    # Connecting to SQLite would create the file.
    is_missing = (
        connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists()
    )
    if is_missing or not apps.ready:
        return None
    # On PostgreSQL a failed query would spoil the caller's transaction, such as a migration's.
    with suppress(Error), transaction.atomic() if connection.in_atomic_block else nullcontext():
        return _fetch().setting_texts
    return None
