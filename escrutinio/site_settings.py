"""The settings that a site's owners may change. All code reads them through `site_settings`.

An environment variable comes first, then the value stored on the site, then Django's setting.
Read one where it is used, never on import, and do not keep or alter its value: it may change while
a process runs. Secrets and infrastructure are not here, and are read from Django's settings.
"""

import json
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import combinations
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar, cast

from django.conf import settings
from django.core.signals import setting_changed
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from escrutinio import environment, stored_settings
from escrutinio.environment import boolean, json_object, mail_domains, one_of, whole_number
from escrutinio.stored_settings import Texts

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

T = TypeVar("T")
Check: TypeAlias = Callable[[], object]

MAX_LENGTH = 20_000
_UNSTORABLE = re.compile(r"[\x00-\x08\ud800-\udfff]")

# Every setting, by its name.
DECLARED: dict[str, "Setting[Any]"] = {}
_checks: list[tuple[tuple[str, ...], Check]] = []


class Source(StrEnum):
    ENVIRONMENT = "environment"
    SITE = "site"
    DEFAULT = "default"


class Setting(Generic[T]):
    """An attribute of `SiteSettings`, which looks its value up each time that it is read.

    `parse` reads it as its environment variable is written, which is also how it is stored.
    """

    def __init__(
        self,
        django_name: str,
        parse: Callable[[str], Any] = str,
        label: "StrOrPromise" = "",
    ) -> None:
        self.django_name, self.label, self._parse = django_name, label, parse

    def __set_name__(self, owner: type, name: str) -> None:
        self.name, self.variable = name, f"ESCRUTINIO_{name.upper()}"
        DECLARED[name] = self

    def __get__(self, instance: object, owner: type) -> T:
        return cast(T, self.value)

    @property
    def value(self) -> Any:
        """The value in force, in the form that `parse` gives."""
        text = None if self.is_in_environment else _usable().get(self.name)
        return self.default if text is None else self._parse(text)

    @property
    def default(self) -> Any:
        """The value when none is stored. Django's settings have read the environment."""
        return getattr(settings, self.django_name)

    @property
    def is_in_environment(self) -> bool:
        # An empty variable turns a switch off, and is otherwise the same as none.
        text = os.environ.get(self.variable)
        return bool(text) or (text is not None and self._parse is boolean)

    @property
    def source(self) -> Source:
        if self.is_in_environment:
            return Source.ENVIRONMENT
        return Source.SITE if self.name in _usable() else Source.DEFAULT

    def parse(self, text: str) -> Any:
        """Read a value as its variable is written, or raise ValueError."""
        if len(text) > MAX_LENGTH:
            raise ValueError(f"expected at most {MAX_LENGTH} characters")
        if _UNSTORABLE.search(text):
            raise ValueError("expected text without control characters")
        try:
            return self._parse(text)
        except RecursionError:
            raise ValueError("it is nested too deeply") from None


class _Languages(Setting[Sequence[tuple[str, str]]]):
    """Is set as codes, and reads as those of Django's pairs of a code and a name."""

    def __get__(self, instance: object, owner: type) -> Sequence[tuple[str, str]]:
        if self.source == Source.DEFAULT and not settings.OFFERED_LANGUAGES:
            return settings.LANGUAGES
        codes = self.value
        return [(code, name) for code, name in settings.LANGUAGES if code in codes]

    @property
    def default(self) -> list[str]:
        return settings.OFFERED_LANGUAGES or site_settings.installed_languages


class SiteSettings:
    """A setting's name is its environment variable's, in lower case and without ESCRUTINIO_."""

    # Assigning to a setting is an error. It would hide the real value, in one process only.
    __slots__ = ()

    # Moderation. The app that reads a mapping checks it.
    approval_policy = Setting[str]("MODERATION_POLICY", one_of("quorum", "jury"), _("Who decides"))
    max_quorum = Setting[int](
        "MODERATION_MAX_QUORUM", whole_number(1, 1_000_000), _("Most votes needed")
    )
    blind_moderation = Setting[bool]("MODERATION_IS_BLIND", boolean, _("Blind moderation"))
    limits = Setting[Mapping[str, Any]]("MODERATION_LIMITS", json_object, _("Members’ limits"))
    api_requests_a_minute = Setting[Mapping[str, int]](
        "API_REQUESTS_A_MINUTE", environment.request_rates, _("API requests a minute")
    )

    # Reputation
    backends = Setting[Mapping[str, Any]](
        "REPUTATION_BACKENDS", json_object, _("Options of the scoring methods")
    )
    standing = Setting[str]("REPUTATION_STANDING", str, _("How members are scored"))
    quality = Setting[str]("REPUTATION_QUALITY", str, _("How works are scored"))
    role_policy = Setting[Mapping[str, Any]](
        "REPUTATION_ROLE_POLICY", json_object, _("How roles are earned")
    )
    verified_domains = Setting[Sequence[str]](
        "REPUTATION_VERIFIED_DOMAINS", mail_domains, _("Verified mail domains")
    )

    # What the site offers
    ratings = Setting[bool]("FEATURE_RATINGS", boolean, _("Ratings"))
    reviews = Setting[bool]("FEATURE_REVIEWS", boolean, _("Reviews"))
    groups = Setting[bool]("FEATURE_GROUPS", boolean, _("Groups"))
    rankings = Setting[bool]("FEATURE_RANKINGS", boolean, _("Rankings"))

    # Who may join, and on what terms. The licence is a key, and "" until one is chosen.
    signup = Setting[str](
        "SIGNUP_POLICY", one_of("anyone", "domains", "invitation"), _("Who may sign up")
    )
    signup_domains = Setting[Sequence[str]](
        "SIGNUP_DOMAINS", mail_domains, _("Mail domains that may sign up")
    )
    licence = Setting[str]("CONTENT_LICENCE", str, _("Licence"))

    # The site's identity. An image is named by its digest, and a text is Markdown by language.
    accent = Setting[str]("SITE_ACCENT", environment.colour, _("Accent colour"))
    logo = Setting[str]("SITE_LOGO", environment.image_digest, _("Logo"))
    logo_has_name = Setting[bool](
        "SITE_LOGO_HAS_NAME", boolean, _("The logo spells out the site’s name")
    )
    favicon = Setting[str]("SITE_FAVICON", environment.image_digest, _("Favicon"))
    contact = Setting[str]("SITE_CONTACT", environment.contact, _("Contact"))
    introduction = Setting[Mapping[str, str]](
        "SITE_INTRODUCTION",
        environment.texts_by_language(environment.MAX_INTRODUCTION_LENGTH),
        _("Introduction"),
    )
    footer = Setting[Mapping[str, str]](
        "SITE_FOOTER", environment.texts_by_language(environment.MAX_FOOTER_LENGTH), _("Footer")
    )
    featured_subjects = Setting[Sequence[int]](
        "SITE_FEATURED_SUBJECTS", environment.subject_ids, _("Featured subjects")
    )

    # Scheduled backups
    backup_every = Setting[str](
        "BACKUP_EVERY", one_of("never", "daily", "weekly"), _("Scheduled backups")
    )
    backups_kept = Setting[int]("BACKUPS_KEPT", whole_number(1, 1000), _("Backups to keep"))

    # Registries of identifiers
    lookups = Setting[bool]("LOOKUPS", boolean, _("Look up identifiers"))
    lookup_contact = Setting[str](
        "LOOKUP_CONTACT", environment.sender, _("Contact address for registries")
    )

    # The citation styles that are offered first: a short label by each style's name.
    citation_styles = Setting[Mapping[str, str]](
        "CITATION_STYLES", json_object, _("Citation styles on offer")
    )
    default_citation_style = Setting[str](
        "DEFAULT_CITATION_STYLE", str, _("Default citation style")
    )

    # The languages on offer, as pairs of a code and a name.
    languages = _Languages("LANGUAGES", environment.language_codes, _("Languages on offer"))
    default_language = Setting[str]("LANGUAGE_CODE", str.lower, _("Default language"))

    @property
    def installed_languages(self) -> list[str]:
        """The code of each language that has a catalogue, and that stored text may thus be in."""
        return list(self.language_names)

    @property
    def language_names(self) -> dict[str, str]:
        """Each installed language's name, by its code."""
        return dict(settings.LANGUAGES)


site_settings = SiteSettings()


def as_text(value: object) -> str:
    """Write a value as its environment variable would be written."""
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def checks(*names: str) -> Callable[[Check], Check]:
    """Register a check of these settings together, from a feature's `setting_checks` module.

    It reads `site_settings`, makes no query, and raises ValueError with words for the owner. It is
    run on a change, and on what is stored: a value that no longer passes is set aside.
    """

    def register(check: Check) -> Check:
        _checks.append((names, check))
        return check

    return register


def problems(stored: Texts, names: Sequence[str]) -> Iterator[str]:
    """Say what would be wrong with the named settings, if these were the ones stored."""
    for checked, check in _checks:
        if {*checked} & {*names} and (problem := _problem(check, stored)):
            yield problem


def set_aside(stored: Texts) -> dict[str, str]:
    """Return the stored settings that cannot be used, each with the reason."""
    reasons = {}
    for name in stored.keys() & DECLARED.keys():
        try:
            DECLARED[name].parse(stored[name])
        except ValueError as error:
            reasons[name] = str(error)
    for names, check in _checks:
        kept = _without(stored, *reasons)
        suspects = [name for name in names if name in kept]
        if suspects and (problem := _problem(check, kept)):
            # As few as will do, so that one uninstalled backend does not take the other with it.
            choices = (c for size in range(1, len(suspects)) for c in combinations(suspects, size))
            passing = (c for c in choices if not _problem(check, _without(kept, *c)))
            reasons |= dict.fromkeys(next(passing, suspects), problem)
    return reasons


def _usable() -> Texts:
    stored = stored_settings.texts()
    if not stored or stored_settings.are_supposed():
        return stored
    return _checked(tuple(stored.items()))


@lru_cache(8)
def _checked(items: tuple[tuple[str, str], ...]) -> Texts:
    stored = dict(items)
    return _without(stored, *set_aside(stored))


@receiver(setting_changed)
def _check_again(**kwargs: Any) -> None:
    _checked.cache_clear()


def _without(stored: Texts, *names: str) -> Texts:
    return {name: text for name, text in stored.items() if name not in names}


def _problem(check: Check, stored: Texts) -> str:
    try:
        with stored_settings.supposed(stored):
            check()
    except ValueError as error:
        return str(error)
    return ""
