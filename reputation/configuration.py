"""The backends and the role policy that the settings ask for."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from functools import partial
from typing import Any, Self

from django.core import checks

from escrutinio import stored_settings
from escrutinio.site_settings import DECLARED, Source, site_settings
from moderation import kinds
from reputation.engine import improvements, registry
from reputation.engine.backends.base import Backend, QualityBackend, StandingBackend
from reputation.engine.evidence import Kind
from reputation.engine.options import ConfigurationError
from reputation.engine.policy import RolePolicy

Overrides = Mapping[str, Any] | None

# Raise it when the same rules come to store something else, so that an upgraded site recomputes.
_STORED_FORM = 2


@dataclass(frozen=True)
class Rules:
    """The settings that choose and configure the backends and the role policy."""

    standing: str
    quality: str
    backends: Mapping[str, Any]
    role_policy: Mapping[str, Any]

    @classmethod
    def in_force(cls) -> Self:
        return cls(**{each.name: getattr(site_settings, each.name) for each in fields(cls)})

    def standing_backend(self) -> StandingBackend:
        return standing_backend(self.standing, configured=self.backends)

    def quality_backend(self) -> QualityBackend:
        return quality_backend(self.quality, configured=self.backends)

    def policy(self) -> RolePolicy:
        return RolePolicy.parse(self.role_policy)


# Every setting that bears on scores and roles.
SETTINGS = (*(each.name for each in fields(Rules)), "verified_domains")


def aliases() -> list[str]:
    """Every name that `backend` can build. The system check tells of those that it cannot."""
    return [
        alias for alias in _names(site_settings.backends) if not _problem(partial(backend, alias))
    ]


def backend(alias: str, options: Overrides = None, *, configured: Overrides = None) -> Backend:
    """Build the backend as it is configured, with `options` laid over its own.

    `configured` takes the place of the site's setting `backends`.
    """
    configured = site_settings.backends if configured is None else configured
    # Also keeps a dotted path, which a form might carry, from being imported.
    # Listing the installed backends reads every package's metadata, which a built-in one can skip.
    if alias not in registry.BUILT_IN and alias not in (names := _names(configured)):
        known = ", ".join(names)
        raise ConfigurationError(f"There is no reputation backend {alias!r}. Known: {known}.")
    with _blaming(f"{_setting('BACKENDS')}[{alias!r}]" if alias in configured else repr(alias)):
        entry = _entry(configured.get(alias, {}), "BACKEND", "OPTIONS", "IMPROVEMENTS")
        backend_class = registry.load(str(entry.get("BACKEND", alias)))
        own = entry.get("OPTIONS", {})
        found = backend_class(own)
        steps = entry.get("IMPROVEMENTS", [])
        if not isinstance(steps, list | tuple):
            raise ConfigurationError(f"IMPROVEMENTS must be a list, not {steps!r}.")
        steps = [_improvement(step) for step in steps]
    if options is not None:
        found = backend_class({**(own or {}), **_dictionary(options)})
    return improvements.chain(found, steps)


def standing_backend(
    alias: str | None = None, options: Overrides = None, *, configured: Overrides = None
) -> StandingBackend:
    """The backend of that alias, or else the one that the site runs on."""
    alias = site_settings.standing if alias is None else alias
    found = backend(alias, options, configured=configured)
    if not isinstance(found, StandingBackend):
        raise ConfigurationError(f"The reputation backend {alias!r} does not offer standing.")
    return found


def quality_backend(
    alias: str | None = None, options: Overrides = None, *, configured: Overrides = None
) -> QualityBackend:
    """The backend of that alias, or else the one that the site runs on."""
    alias = site_settings.quality if alias is None else alias
    found = backend(alias, options, configured=configured)
    if not isinstance(found, QualityBackend):
        raise ConfigurationError(f"The reputation backend {alias!r} does not offer quality.")
    return found


def role_policy() -> RolePolicy:
    with _blaming(_setting("ROLE_POLICY")):
        return RolePolicy.parse(site_settings.role_policy)


def rules_digest(standing: StandingBackend, quality: QualityBackend) -> str:
    """Hash every setting that bears on scores and roles, so that a change can be noticed."""
    domains = sorted({domain.lower() for domain in site_settings.verified_domains})
    rules = [_described(standing), _described(quality), asdict(role_policy()), domains]
    text = json.dumps([_STORED_FORM, *rules], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()


def digest_in_force() -> str:
    return rules_digest(standing_backend(), quality_backend())


def check_backends(configured: Mapping[str, Any]) -> None:
    """Raise `ConfigurationError` unless an owner may give this as the setting `backends`.

    A dotted path imports code, so it must be one that the operator's own settings name.
    """
    if paths := _paths(configured) - _paths(DECLARED["backends"].default):
        raise ConfigurationError(
            f"{min(paths)!r} is a path to code, which only the environment or a settings module "
            "may name. Use the name of an installed backend or improvement."
        )
    for alias in configured:
        backend(alias, configured=configured)


def listed_steps(entry: Mapping[str, Any]) -> list[dict[str, Any]]:
    """List the improvements of a valid entry of `backends`, each with its NAME and OPTIONS."""
    steps = [{"NAME": s} if isinstance(s, str) else s for s in entry.get("IMPROVEMENTS", [])]
    return [{"NAME": step["NAME"], "OPTIONS": step.get("OPTIONS") or {}} for step in steps]


def _paths(configured: Mapping[str, Any]) -> set[str]:
    """Find the dotted paths among entries that may be malformed."""
    names: list[object] = []
    for entry in configured.values():
        if isinstance(entry, Mapping):
            names.append(entry.get("BACKEND"))
            if isinstance(steps := entry.get("IMPROVEMENTS"), list | tuple):
                names += [s.get("NAME") if isinstance(s, Mapping) else s for s in steps]
    names += [a for a, e in configured.items() if isinstance(e, Mapping) and "BACKEND" not in e]
    return {str(name) for name in names if "." in str(name)}


def _described(found: Backend) -> list[object]:
    """List the class and options of a backend, and of each improvement chained to it."""
    steps = getattr(found, "improvements", ())
    parts: list[Any] = [getattr(found, "backend", found) if steps else found, *steps]
    return [(type(p).__module__, type(p).__qualname__, asdict(p.options)) for p in parts]


@stored_settings.ignored()
def check_settings(**kwargs: Any) -> list[checks.CheckMessage]:
    """Check the reputation settings.

    What the site uses or configures must work. A plugin that is only installed may not.
    """
    builders: list[Callable[[], object]] = [role_policy]
    builders += [partial(backend, alias) for alias in site_settings.backends]
    errors = set(map(_problem, builders)) - {""}
    for side, build in {"STANDING": standing_backend, "QUALITY": quality_backend}.items():
        if (problem := _problem(build)) and problem not in errors:
            errors.add(f"{_setting(side)}: {problem}")
    plugins = registry.installed().keys() - registry.BUILT_IN.keys()
    plugins -= {site_settings.standing, site_settings.quality}
    warnings = {_problem(partial(backend, name)) for name in plugins} - errors - {""}
    return [
        *(checks.Error(problem, id="reputation.E001") for problem in sorted(errors)),
        *(checks.Warning(problem, id="reputation.W001") for problem in sorted(warnings)),
        *_check_kinds(),
    ]


def _check_kinds() -> Iterator[checks.CheckMessage]:
    """Report each kind of contribution that does not say how it earns.

    A kind that earns nothing must say so.
    """
    known = [each.name.lower() for each in Kind]
    for kind in kinds.registered():
        earns_as = getattr(kind, "earns_as", None)
        if earns_as not in known:
            problem = (
                f"The kind of contribution {kind.name!r} earns nothing: set its earns_as to "
                f"EARNS_NOTHING or one of {', '.join(known[:-1])}."
            )
            level = checks.WARNING if earns_as is None else checks.ERROR
            yield checks.CheckMessage(
                level, problem, id="reputation.W002" if earns_as is None else "reputation.E002"
            )


def _setting(name: str) -> str:
    """Name a setting as it was written: in the environment, on the site or in a module."""
    setting = DECLARED[name.lower()]
    names = {Source.ENVIRONMENT: setting.variable, Source.SITE: setting.name}
    return names.get(setting.source, setting.django_name)


def _names(configured: Mapping[str, Any]) -> list[str]:
    return list(dict.fromkeys([*registry.installed(), *configured]))


def _improvement(given: object) -> improvements.Improvement:
    entry = _entry({"NAME": given} if isinstance(given, str) else given, "NAME", "OPTIONS")
    name = str(entry.get("NAME", ""))
    if "." in name:
        found: type[improvements.Improvement] = registry.import_class(
            name, improvements.Improvement, "improvement"
        )
    elif name in improvements.BUILT_IN:
        found = improvements.BUILT_IN[name]
    else:
        known = ", ".join(improvements.BUILT_IN)
        raise ConfigurationError(f"There is no improvement {name!r}. Known: {known}.")
    with _blaming(f"improvement {name!r}"):
        return found(entry.get("OPTIONS"))


def _entry(given: object, *keys: str) -> Mapping[str, Any]:
    if not isinstance(given, Mapping) or set(given) - set(keys):
        raise ConfigurationError(f"Expected a dictionary of {', '.join(keys)}, not {given!r}.")
    return given


def _dictionary(options: object) -> Mapping[str, Any]:
    if not isinstance(options, Mapping):
        raise ConfigurationError(f"Options must be a dictionary, not {options!r}.")
    return options


def _problem(build: Callable[[], object]) -> str:
    try:
        build()
    except ConfigurationError as error:
        return str(error)
    return ""


@contextmanager
def _blaming(setting: str) -> Iterator[None]:
    try:
        yield
    except ConfigurationError as error:
        raise ConfigurationError(f"{setting}: {error}") from error
