"""The base of every form whose fields are the site's settings."""

from hashlib import sha256
from typing import TYPE_CHECKING, Any, ClassVar

from django import forms
from django.db import transaction
from django.utils.html import format_html
from django.utils.translation import gettext as _

from escrutinio import stored_settings
from escrutinio.models import SiteProfile
from escrutinio.site_settings import DECLARED, Source, as_text, set_aside
from moderation import overwrites
from moderation.errors import Conflict
from moderation.models import LogEntry, Member
from moderation.site import settings

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class SettingsForm(forms.Form):
    """A form whose fields are named after settings, and which saves those that were changed.

    Where several fields make up one setting, override `setting_of`, `initial_for` and `values`,
    and add any that are not declared in `add_fields`.
    """

    title: ClassVar["StrOrPromise"] = ""
    lead: ClassVar["StrOrPromise"] = ""

    # What the settings were when the form was shown: their digest, then each field's version.
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.add_fields()
        for name, field in self.fields.items():
            if (setting := DECLARED.get(self.setting_of(name))) is None:
                continue
            self.initial.setdefault(name, self.initial_for(name))
            if field.label is None:
                field.label = setting.label
            if setting.is_in_environment:
                field.disabled, field.required = True, False
                note = _(
                    "Set by the environment variable %(variable)s, so it cannot be changed here."
                )
                field.help_text = format_html(
                    "{} <strong>{}</strong>", field.help_text, note % {"variable": setting.variable}
                )
        self.initial.setdefault("seen", f"{self._digest()} {overwrites.field_versions(self)}")

    def add_fields(self) -> None:
        """Add the fields that cannot be declared on the class."""

    def setting_of(self, field_name: str) -> str:
        """Name the setting that a field is part of. Any other name leaves the field alone."""
        return field_name

    def initial_for(self, field_name: str) -> object:
        value = DECLARED[field_name].value
        is_text = isinstance(self.fields[field_name], forms.CharField)
        return ", ".join(value) if is_text and isinstance(value, list | tuple) else value

    def values(self) -> dict[str, object]:
        """Return what a valid form asks for, by setting."""
        return {name: self.cleaned_data[name] for name in self.setting_names}

    @property
    def setting_names(self) -> list[str]:
        names = dict.fromkeys(map(self.setting_of, self.fields))
        return [name for name in names if name in DECLARED]

    @property
    def stored_names(self) -> list[str]:
        """The form's settings that could go back to their defaults."""
        stored = stored_settings.texts()
        return [n for n in self.setting_names if n in stored and not DECLARED[n].is_in_environment]

    @property
    def unusable(self) -> dict[str, str]:
        """Why each of the form's stored values is set aside, by the setting's label."""
        reasons = set_aside(stored_settings.texts())
        return {
            settings.label(name): reasons[name] for name in self.stored_names if name in reasons
        }

    @transaction.atomic
    def save(self, actor: Member) -> LogEntry | None:
        """Change the settings that differ from those in force, or raise a `Refusal`."""
        self._check_not_stale()
        unusable = set_aside(stored_settings.texts())
        changed = {
            name: value
            for name, value in self.values().items()
            if DECLARED[name].source != Source.ENVIRONMENT
            and (name in unusable or _differs(name, value))
        }
        return settings.change(actor, changed)

    @transaction.atomic
    def reset(self, actor: Member) -> LogEntry | None:
        """Put the form's settings back to their defaults, or raise a `Refusal`."""
        self._check_not_stale()
        return settings.change(actor, dict.fromkeys(self.stored_names))

    def _check_not_stale(self) -> None:
        SiteProfile.locked()
        stored_settings.forget()
        key, now = self.add_prefix("seen"), self._digest()
        digest, _space, opened = self.data.get(key, now).partition(" ")
        if digest != now:
            # Shown again, the form can be sent as it is.
            overwrites.refresh_untouched(self, opened)
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[key] = self.initial["seen"]
            raise Conflict(
                _(
                    "Someone changed these settings after you opened this page. "
                    "Nothing was saved. The fields that you left alone now show their values. "
                    "Save again to apply yours in the others."
                )
            )

    def _digest(self) -> str:
        stored = stored_settings.texts()
        return sha256(ascii([stored.get(n) for n in self.setting_names]).encode()).hexdigest()[:16]


def _differs(name: str, value: object) -> bool:
    setting = DECLARED[name]
    try:
        return value is None or bool(setting.parse(as_text(value)) != setting.value)
    except ValueError:
        # `change` says what is wrong with it.
        return True
