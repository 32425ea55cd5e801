"""How the history of settings words the rules.

It builds no backend, since an old entry may name one that is no longer installed.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from moderation.site.wording import describe_with
from reputation.configuration import listed_steps
from reputation.rules import option_wording, wording


def _model(alias: str) -> str:
    return f"{alias} · {wording.BACKENDS[alias][0]}" if alias in wording.BACKENDS else alias


def _backends(stored: str) -> str:
    entries = json.loads(stored).items()
    return "; ".join(
        f"{alias} · {part}" for alias, entry in entries for part in _entry(alias, entry)
    )


def _role_policy(stored: str) -> str:
    return "; ".join(_options("role_policy", json.loads(stored)))


def _entry(alias: str, entry: Mapping[str, Any]) -> Iterator[str]:
    name = entry.get("BACKEND", alias)
    if name != alias:
        yield _model(name)
    yield from _options(name, entry.get("OPTIONS") or {})
    for number, step in enumerate(listed_steps(entry), 1):
        label = wording.IMPROVEMENTS.get(step["NAME"], (step["NAME"],))[0]
        options = ", ".join(_options(step["NAME"], step["OPTIONS"]))
        place = _("Step %(number)d") % {"number": number}
        yield f"{place}: {label} ({options})" if options else f"{place}: {label}"


def _options(owner: str, options: Mapping[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        if isinstance(value, Mapping):
            yield from _options(owner, {f"{name}-{key}": each for key, each in value.items()})
        else:
            words = option_wording.of_option(owner, name)
            yield f"{words[0] if words else name}: {_value(value)}"


def _value(value: object) -> str:
    if value is None:
        return _("Not set")
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return str(option_wording.CHOICES.get(str(value), value))


describe_with(_model, "standing", "quality")
describe_with(_backends, "backends")
describe_with(_role_policy, "role_policy")
