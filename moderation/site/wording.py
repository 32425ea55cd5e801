"""Changes of settings, in words for the owners' history."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from escrutinio import stored_settings
from escrutinio.site_settings import DECLARED, as_text, site_settings
from moderation.models import LogEntry
from moderation.site import settings
from moderation.site.setting_forms import API_LABELS, limit_label

_SWITCH = {"true": _("On"), "false": _("Off")}
_CHOICES = {
    "approval_policy": {"quorum": _("Collaborators"), "jury": _("Juries")},
    "signup": {
        "anyone": _("Anyone"),
        "domains": _("Listed mail domains"),
        "invitation": _("By invitation"),
    },
    "backup_every": {"never": _("Never"), "daily": _("Daily"), "weekly": _("Weekly")},
}
_describers: dict[str, Callable[[str], str]] = {}


def describe_with(describe: Callable[[str], str], *names: str) -> None:
    """Register a function that puts these settings' stored text into words."""
    _describers.update(dict.fromkeys(names, describe))


@dataclass(frozen=True)
class WordedChange:
    entry: LogEntry

    @property
    def rows(self) -> list[tuple[str, str, str]]:
        """Each setting's label, with its value before and after."""
        return sorted(
            (settings.label(name), _words(name, texts["before"]), _words(name, texts["after"]))
            for name, texts in self.entry.details["settings"].items()
        )

    @property
    def is_undone(self) -> bool:
        stored, changed = stored_settings.texts(), self.entry.details["settings"]
        return all(stored.get(name) == texts["before"] for name, texts in changed.items())

    @cached_property
    def changed_since(self) -> str:
        return settings.labels(settings.changed_since(self.entry, stored_settings.texts()))

    @property
    def variables(self) -> list[str]:
        """The environment variables that now win over its settings."""
        changed = [DECLARED[name] for name in self.entry.details["settings"] if name in DECLARED]
        return [setting.variable for setting in changed if setting.is_in_environment]


def _words(name: str, text: str | None) -> str:
    if text is None:
        return _default_words(name)
    if text and name in _describers:
        return _describers[name](text) or "—"
    if name in ("languages", "default_language"):
        return ", ".join(site_settings.language_names.get(code, code) for code in text.split(","))
    if name == "limits":
        return "; ".join(_limits(json.loads(text))) or "—"
    if name == "citation_styles":
        return ", ".join(json.loads(text).values())
    if name == "api_requests_a_minute":
        return "; ".join(f"{API_LABELS[who]}: {rate}" for who, rate in json.loads(text).items())
    return str(_CHOICES.get(name, _SWITCH).get(text, text)) or "—"


def _default_words(name: str) -> str:
    setting = DECLARED.get(name)
    # An environment variable hides what the default would be without it.
    if setting and not setting.is_in_environment and setting.default not in (None, ""):
        words = _words(name, as_text(setting.default))
        if words != "—":
            return _("The default (%(value)s)") % {"value": words}
    return str(_("The default"))


def _limits(by_role: dict[str, dict[str, int]]) -> Iterator[str]:
    for role, limits in by_role.items():
        for name, limit in limits.items():
            yield f"{limit_label(role, name)}: {limit}"
