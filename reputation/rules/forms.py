"""The rules as form fields, which the owners' page and the trial's page share."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from moderation.site.forms import SettingsForm
from reputation import configuration
from reputation.configuration import Rules
from reputation.engine import improvements
from reputation.engine.options import ConfigurationError
from reputation.engine.policy import RolePolicy
from reputation.rules import wording
from reputation.rules.fields import OptionFields

SIDES = ("standing", "quality")


@dataclass(frozen=True)
class _Step:
    """An improvement that a backend has or could have."""

    name: str
    # The name of the field that gives its place in the order.
    place: str
    options: OptionFields


class _BackendFields:
    """The fields for one backend: its options, and its improvements with theirs."""

    def __init__(self, alias: str, configured: Mapping[str, Any]) -> None:
        self.alias, self.entry = alias, configured.get(alias, {})
        self.backend = configuration.backend(alias, configured=configured)
        prefix, given = f"backends-{alias}", self.entry.get("OPTIONS") or {}
        self.options = OptionFields(prefix, self.backend.name, self.backend.options_class, given)
        self.fields, self.steps = dict(self.options.fields), list[_Step]()

        listed = configuration.listed_steps(self.entry)
        built = getattr(self.backend, "improvements", ())
        offered = [(s["NAME"], type(b), s["OPTIONS"]) for s, b in zip(listed, built, strict=True)]
        used = {step["NAME"] for step in listed}
        offered += [(n, found, {}) for n, found in improvements.BUILT_IN.items() if n not in used]
        places = [("", _("Not used"))] + [
            (str(n), gettext("Step %(number)d") % {"number": n}) for n in range(1, len(offered) + 1)
        ]
        for number, (name, found, options) in enumerate(offered, 1):
            place = f"{prefix}-step-{name}"
            if place in self.fields:
                place += str(number)
            step = _Step(name, place, OptionFields(place, found.name, found.options_class, options))
            label, meaning = wording.IMPROVEMENTS.get(name, (found.name, ""))
            self.fields[place] = forms.TypedChoiceField(
                label=label,
                help_text=meaning,
                choices=places,
                coerce=int,
                required=False,
                initial=str(number) if number <= len(listed) else "",
            )
            self.fields |= step.options.fields
            self.steps.append(step)

    def read(self, cleaned: Mapping[str, Any]) -> dict[str, Any]:
        """Return the backend's entry in the setting `backends`, as the form would have it."""
        entry, options = dict(self.entry), self.options.read(cleaned)
        used = sorted((s for s in self.steps if cleaned[s.place]), key=lambda s: cleaned[s.place])
        steps = [{"NAME": step.name, "OPTIONS": step.options.read(cleaned)} for step in used]
        for key, before, after in (
            ("OPTIONS", self.options.given, options),
            ("IMPROVEMENTS", configuration.listed_steps(self.entry), steps),
        ):
            if after != before:
                entry[key] = after
                if not after:
                    del entry[key]
        return entry


class RuleFieldsForm(forms.Form):
    """A form with fields for both backends, every backend's options, and the role policy."""

    standing = forms.ChoiceField(label=_("Model for points and roles"))
    quality = forms.ChoiceField(label=_("Model for scores"))

    def add_rule_fields(self, shown: Rules) -> None:
        """Add the fields, starting from these rules. One that a POST lacks keeps its value."""
        self._shown = shown
        aliases = dict.fromkeys([*configuration.aliases(), *shown.backends])
        self._backends = [_BackendFields(alias, shown.backends) for alias in aliases]
        self._policy = OptionFields("role_policy", "role_policy", RolePolicy, shown.role_policy)
        for each in self._backends:
            self.fields |= each.fields
        self.fields |= self._policy.fields
        for side in SIDES:
            field: Any = self.fields[side]
            field.initial = getattr(shown, side)
            field.choices = [
                (each.alias, _title(each))
                for each in self._backends
                if getattr(each.backend, f"supports_{side}")
            ]
        if self.is_bound:
            unsent = {n: f.initial for n, f in self.fields.items() if f.initial is not None}
            self.data = unsent | {name: self.data[name] for name in self.data}

    def rules(self) -> Rules:
        """Return the rules that a valid form asks for."""
        cleaned, backends = self.cleaned_data, dict(self._shown.backends)
        for each in self._backends:
            if (entry := each.read(cleaned)) != each.entry:
                backends[each.alias] = entry
                if not entry:
                    del backends[each.alias]
        return Rules(cleaned["standing"], cleaned["quality"], backends, self._policy.read(cleaned))

    def clean(self) -> None:
        """Check what no one field can: that each backend's options suit one another."""
        if self.errors:
            return
        rules = self.rules()
        for each in self._backends:
            if problem := problem_of(configuration.backend, each.alias, configured=rules.backends):
                # The setting's name, with which the message begins, would mean nothing here.
                self.add_error(None, f"{each.alias}: {problem.partition(': ')[2]}")
        if problem := problem_of(rules.policy):
            self.add_error(None, problem)

    def stated(self) -> dict[str, tuple[str, str]]:
        """Give each field's label, with its backend's alias, and the value that it starts from."""
        aliases = {name: f"{each.alias}: " for each in self._backends for name in each.fields}
        return {
            name: (
                f"{aliases.get(name, '')}{field.label}",
                str(dict(getattr(field, "choices", ())).get(field.initial, field.initial)),
            )
            for name, field in self.fields.items()
        }

    def policy_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._policy.fields]

    def backend_sections(self) -> Iterator[dict[str, Any]]:
        """Yield each backend's words and fields, those of the chosen backends first."""
        chosen = {self[side].value() for side in SIDES}
        blamed = {str(error).partition(": ")[0] for error in self.non_field_errors()}
        for each in sorted(self._backends, key=lambda each: each.alias not in chosen):
            steps = [[self[n] for n in (s.place, *s.options.fields)] for s in each.steps]
            yield {
                "title": _title(each),
                "sentence": wording.BACKENDS.get(each.backend.name, ("", each.backend.summary))[1],
                "has_errors": each.alias in blamed or bool(self.errors.keys() & each.fields.keys()),
                "options": [self[name] for name in each.options.fields],
                "steps": steps,
                "has_steps": any(
                    place.value() or any(f.errors for f in rest) for place, *rest in steps
                ),
            }


class RulesForm(SettingsForm, RuleFieldsForm):
    title = _("Points and scores")
    lead = _(
        "Choose how members earn points and roles, and how ratings become scores. Everything is "
        "counted again after a change, and nothing that members gave is lost."
    )

    verified_domains = forms.CharField(
        required=False,
        max_length=2000,
        widget=forms.TextInput({"dir": "ltr"}),
        help_text=_(
            "Such as example.edu, separated by commas. A member with a confirmed address there, or "
            "with an ORCID iD, is verified. Only an option of the “arm” model uses this."
        ),
    )

    def add_fields(self) -> None:
        self.add_rule_fields(Rules.in_force())

    def setting_of(self, field_name: str) -> str:
        return field_name.partition("-")[0]

    def initial_for(self, field_name: str) -> object:
        if field_name == "verified_domains":
            return super().initial_for(field_name)
        return self.fields[field_name].initial

    def values(self) -> dict[str, object]:
        return asdict(self.rules()) | {"verified_domains": self.cleaned_data["verified_domains"]}


def differences(before: Rules, after: Rules) -> list[tuple[str, str, str]]:
    """List the fields in which two sets of rules differ, each with its label and both values."""
    first, second = RuleFieldsForm(), RuleFieldsForm()
    first.add_rule_fields(before)
    second.add_rule_fields(after)
    old = {name: value for name, (_label, value) in first.stated().items()}
    return [
        (label, old.get(name, ""), value)
        for name, (label, value) in second.stated().items()
        if value != old.get(name, "")
    ]


def problem_of(build: Callable[..., object], *args: object, **kwargs: object) -> str:
    """Say why something cannot be built, or return ""."""
    try:
        build(*args, **kwargs)
    except ConfigurationError as error:
        return str(error)
    return ""


def _title(fields: _BackendFields) -> str:
    words = wording.BACKENDS.get(fields.backend.name)
    return f"{fields.alias} · {words[0]}" if words else fields.alias
