"""The owners' forms for moderation, limits and languages."""

from django import forms
from django.utils.translation import gettext_lazy as _

from escrutinio.environment import MAX_REQUEST_RATE
from escrutinio.site_settings import site_settings
from moderation import limits
from moderation.models import Role
from moderation.site.forms import SettingsForm

LIMIT_LABELS = {
    "contribute": _("Contributions a day"),
    "import": _("Imported records a day"),
    "report": _("Reports a day"),
    "create_group": _("New groups a day"),
    "invite": _("Invitations to groups a day"),
    "machine_translate": _("Machine translations a day"),
    "look_up": _("Identifiers looked up a day"),
    "pending": _("Contributions waiting at once"),
    "pending_imported": _("Imported records waiting at once"),
}
API_LABELS = {
    "anonymous": _("From an address that has not signed in"),
    "member": _("From a member"),
}


def limit_label(role: str, name: str) -> str:
    return f"{LIMIT_LABELS.get(name, name)} ({dict(Role.choices).get(role, role)})"


class ModerationForm(SettingsForm):
    title = _("Moderation")
    lead = _("A moderator can always decide alone. Say who else may, and what they see.")

    approval_policy = forms.ChoiceField(
        choices=[
            ("quorum", _("Collaborators, when enough of them agree")),
            ("jury", _("A jury of three members, drawn by lot for each contribution")),
        ],
        widget=forms.RadioSelect,
        help_text=_(
            "On a change to juries, whatever is waiting gets one, and earlier votes no longer "
            "count. On a change back, only collaborators’ votes count, and jurors’ votes are no "
            "longer secret."
        ),
    )
    max_quorum = forms.IntegerField(
        min_value=1,
        max_value=1_000_000,
        help_text=_(
            "Where collaborators decide, more of them must agree when their own work is often "
            "rejected, but never more than this. Lowering it decides nothing until the next vote."
        ),
    )
    blind_moderation = forms.BooleanField(
        required=False,
        help_text=_("Hide who contributed something from all deciders, until it is decided."),
    )


class LimitsForm(SettingsForm):
    title = _("Limits")
    lead = _("How much one member may do. Moderators have no daily limits.")

    api_anonymous = forms.IntegerField(
        label=API_LABELS["anonymous"], min_value=1, max_value=MAX_REQUEST_RATE
    )
    api_member = forms.IntegerField(
        label=API_LABELS["member"], min_value=1, max_value=MAX_REQUEST_RATE
    )

    def add_fields(self) -> None:
        for role, defaults in limits.DEFAULTS.items():
            for name, default in defaults.items():
                label = limit_label(role, name)
                self.fields[f"{role}-{name}"] = forms.IntegerField(
                    label=label,
                    required=False,
                    min_value=1,
                    widget=forms.NumberInput(
                        {
                            "placeholder": default,
                            "aria-label": label,
                            "aria-describedby": "limits-help",
                        }
                    ),
                )

    def setting_of(self, field_name: str) -> str:
        if field_name.startswith("api_"):
            return "api_requests_a_minute"
        return "limits" if "-" in field_name else field_name

    def initial_for(self, field_name: str) -> object:
        if field_name.startswith("api_"):
            return site_settings.api_requests_a_minute[field_name.removeprefix("api_")]
        role, name = field_name.split("-")
        return site_settings.limits.get(role, {}).get(name)

    def values(self) -> dict[str, object]:
        given = self.cleaned_data
        by_role = {
            role: {name: given[key] for name in names if given[key := f"{role}-{name}"]}
            for role, names in limits.DEFAULTS.items()
        }
        return {
            "limits": {role: chosen for role, chosen in by_role.items() if chosen},
            "api_requests_a_minute": {who: given[f"api_{who}"] for who in ("anonymous", "member")},
        }

    @property
    def roles(self) -> list[Role]:
        return [Role(role) for role in limits.DEFAULTS]

    @property
    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (str(label), [self[f"{role}-{name}"] for role in limits.DEFAULTS])
            for name, label in LIMIT_LABELS.items()
        ]

    @property
    def environment_note(self) -> str:
        """What each of the table's fields would say, if the environment sets the limits."""
        return str(self[f"{Role.USER}-contribute"].help_text)


class LanguagesForm(SettingsForm):
    title = _("Languages")
    lead = _("The languages of the site’s menus and mail. Works can be in any language.")

    languages = forms.MultipleChoiceField(
        choices=lambda: site_settings.language_names.items(),
        widget=forms.CheckboxSelectMultiple,
        help_text=_(
            "Nothing written in a language is deleted when you withdraw it. "
            "Members who chose it get another until it is offered again."
        ),
    )
    default_language = forms.ChoiceField(
        choices=lambda: site_settings.language_names.items(),
        help_text=_("For a visitor whose browser asks for none of those on offer."),
    )
