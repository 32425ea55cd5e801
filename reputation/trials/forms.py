import json
from dataclasses import asdict, fields, replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from reputation import configuration
from reputation.configuration import Rules
from reputation.engine.policy import RolePolicy
from reputation.models import Trial
from reputation.rules.forms import SIDES, RuleFieldsForm, problem_of

MAX_OPTIONS_LENGTH = 2000


class OptionsField(forms.CharField):
    """A field for options as JSON.

    It is not a JSONField, which parses before it measures, and again to show a failed form.
    """

    def __init__(self, label: Any) -> None:
        super().__init__(
            label=label,
            required=False,
            max_length=MAX_OPTIONS_LENGTH,
            help_text=_("As JSON. Name only those that should differ from what this site has set."),
            widget=forms.Textarea({"rows": 2, "dir": "ltr", "spellcheck": "false"}),
        )

    def clean(self, value: Any) -> dict[str, Any]:
        try:
            options = json.loads(super().clean(value) or "{}")
        except (ValueError, RecursionError):
            options = None
        if not isinstance(options, dict):
            raise forms.ValidationError(_("Give the options as a valid JSON object, in braces."))
        return options

    def prepare_value(self, value: Any) -> Any:
        return json.dumps(value) if isinstance(value, dict) else value


class TrialForm(RuleFieldsForm):
    """The rules to try. Options given as JSON are laid over those of the fields."""

    standing_options = OptionsField(_("Options for points and roles"))
    quality_options = OptionsField(_("Options for scores"))

    def __init__(self, data: Any = None, initial: dict[str, Any] | None = None) -> None:
        """`initial` may hold a trial's `backends` and `role_policy`, to start from those."""
        super().__init__(data, initial=initial)
        site = Rules.in_force()
        backends = {**site.backends, **self.initial.get("backends", {})}
        policy = {**site.role_policy, **self.initial.get("role_policy", {})}
        # An earlier trial may name a backend that has since been uninstalled.
        if problem_of(configuration.check_backends, backends):
            backends = dict(site.backends)
        self.add_rule_fields(replace(site, backends=backends, role_policy=policy))

    def trial(self) -> Trial:
        """Make an unsaved trial of what a valid form would change."""
        site, asked = Rules.in_force(), self.rules()
        entries = {
            alias: asked.backends.get(alias, {}) for alias in [*site.backends, *asked.backends]
        }
        before, after = (asdict(RolePolicy.parse(each.role_policy)) for each in (site, asked))
        return Trial(
            standing=asked.standing,
            quality=asked.quality,
            standing_options=self.cleaned_data["standing_options"],
            quality_options=self.cleaned_data["quality_options"],
            backends={
                a: entry for a, entry in entries.items() if entry != site.backends.get(a, {})
            },
            role_policy={name: value for name, value in after.items() if value != before[name]},
        )

    def options_in_force(self) -> dict[str, str]:
        """Each backend's options by alias, as the JSON that the options' fields take."""
        options = {alias: configuration.backend(alias).options for alias in configuration.aliases()}
        return {
            alias: json.dumps(asdict(own), default=str)
            for alias, own in options.items()
            if fields(own)
        }

    def clean(self) -> None:
        super().clean()
        configured = None if self.errors else self.rules().backends
        for side in SIDES:
            alias, options = self.cleaned_data.get(side), self.cleaned_data.get(f"{side}_options")
            if (
                alias
                and options
                and (
                    problem := problem_of(
                        configuration.backend, alias, options, configured=configured
                    )
                )
            ):
                self.add_error(f"{side}_options", problem)
