from typing import Any, ClassVar

from django import forms
from django.core.files import File
from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import get_language_info
from django.utils.translation import gettext_lazy as _

from bibliography.identity import colours, images, services
from bibliography.models import Editor, SiteImage
from escrutinio import environment
from escrutinio.models import SiteProfile
from escrutinio.site_settings import site_settings
from moderation.errors import Refusal
from moderation.models import LogEntry, Member
from moderation.site.forms import SettingsForm

_ANY_DIRECTION = {"dir": "auto"}


class ImageField(forms.FileField):
    """Takes an upload, and gives an unsaved `SiteImage`."""

    def __init__(self, **kwargs: Any) -> None:
        endings = ",".join(ending for some in images.FORMATS.values() for ending in some)
        super().__init__(required=False, widget=forms.FileInput({"accept": endings}), **kwargs)

    def clean(self, data: File | None, initial: object = None) -> SiteImage | None:
        # A disabled field is given its initial value, which is a digest.
        if self.disabled or not (file := super().clean(data)):
            return None
        try:
            return services.prepare_image(file)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal


class IdentityForm(SettingsForm):
    title = _("Identity")
    lead = _("The name, logo and colour by which readers know this bibliography.")

    # With what was shown, so that a text left alone does not undo another owner's change.
    name = SiteProfile._meta.get_field("name").formfield(
        widget=forms.TextInput(_ANY_DIRECTION), show_hidden_initial=True
    )
    description = SiteProfile._meta.get_field("description").formfield(
        widget=forms.Textarea({"rows": 3, **_ANY_DIRECTION}), show_hidden_initial=True
    )
    contact = forms.CharField(
        required=False,
        help_text=_("An email address or a web address, linked in the footer of every page."),
        widget=forms.TextInput({"dir": "ltr"}),
    )
    logo = ImageField(
        help_text=_("PNG, JPEG, GIF or WebP, up to 5 MB. A transparent background looks best.")
    )
    logo_has_name = forms.BooleanField(
        required=False, help_text=_("The name is then not repeated beside it.")
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    favicon = ImageField(
        help_text=_("The small square picture on a browser’s tab. Without one, the logo is used.")
    )
    remove_favicon = forms.BooleanField(label=_("Remove the favicon"), required=False)
    accent = forms.CharField(
        required=False,
        help_text=_("For links and buttons. Any colour will do: it is kept readable for you."),
        widget=forms.ColorInput,
    )

    def add_fields(self) -> None:
        profile = SiteProfile.current()
        self.initial = {
            "name": profile.name,
            "description": profile.description,
            "accent": site_settings.accent or colours.DEFAULT_ACCENT,
        }
        for use in services.IMAGES:
            if not getattr(site_settings, use):
                del self.fields[f"remove_{use}"]

    def clean_accent(self) -> str:
        try:
            accent = environment.colour(self.cleaned_data["accent"])
        except ValueError:
            raise forms.ValidationError(_("Give a colour such as #1d4e89.")) from None
        return "" if accent == colours.DEFAULT_ACCENT else accent

    def clean_contact(self) -> str:
        try:
            return environment.contact(self.cleaned_data["contact"])
        except ValueError:
            message = _("Give an email address, or an address that begins with https://.")
            raise forms.ValidationError(message) from None

    def values(self) -> dict[str, object]:
        values = super().values()
        for use in services.IMAGES:
            kept = "" if self.cleaned_data.get(f"remove_{use}") else getattr(site_settings, use)
            values[use] = image.digest if (image := self.cleaned_data[use]) else kept
        return values

    @transaction.atomic
    def save(self, actor: Member) -> LogEntry | None:
        services.begin_change(actor)
        for image in filter(None, map(self.cleaned_data.get, services.IMAGES)):
            image.save()
        changed = super().save(actor)
        typed = {n: self.cleaned_data[n] for n in self.changed_data if n in ("name", "description")}
        return services.rename(actor, typed) or changed


class _TextsForm(SettingsForm):
    """One setting of Markdown, with a field for each language on offer."""

    setting: ClassVar[str]
    max_length: ClassVar[int]
    rows: ClassVar[int]

    def add_fields(self) -> None:
        for code, _name in site_settings.languages:
            language = get_language_info(code)
            attrs = {"rows": self.rows, "lang": code, "dir": "rtl" if language["bidi"] else "ltr"}
            self.fields[f"text_{code}"] = forms.CharField(
                label=capfirst(language["name_translated"]),
                required=False,
                max_length=self.max_length,
                widget=_Textarea(attrs),
            )

    def setting_of(self, field_name: str) -> str:
        return self.setting if field_name.startswith("text_") else field_name

    def initial_for(self, field_name: str) -> object:
        return getattr(site_settings, self.setting).get(field_name.removeprefix("text_"), "")

    def values(self) -> dict[str, object]:
        typed = {code: self.cleaned_data[f"text_{code}"] for code, _name in site_settings.languages}
        # A language that is no longer on offer keeps its text.
        return {self.setting: {**getattr(site_settings, self.setting), **typed}}


class _Textarea(forms.Textarea):
    """Counts a line's end as one character, as the browser does."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        return str(data.get(name, "")).replace("\r\n", "\n")


class IntroductionForm(_TextsForm):
    title = _("Introduction")
    lead = _("A few paragraphs for the home page: what is collected here, by whom and for whom.")
    setting, max_length, rows = "introduction", environment.MAX_INTRODUCTION_LENGTH, 7


class FooterForm(_TextsForm):
    title = _("Footer")
    lead = _("A line or two at the foot of every page, such as the publisher, funders or an ISSN.")
    setting, max_length, rows = "footer", environment.MAX_FOOTER_LENGTH, 3


class EditorForm(forms.ModelForm):
    username = forms.CharField(
        label=_("Username, if they are a member"),
        help_text=_(
            "Their name then links to their page. The entry is hidden while they are banned, "
            "and removed if they delete their account."
        ),
        required=False,
        max_length=150,
        widget=forms.TextInput({"autocomplete": "off", **_ANY_DIRECTION}),
    )

    class Meta:
        model = Editor
        fields = ("name", "role", "affiliation")
        labels = {
            "name": _("Name"),
            "role": _("Role in the project"),
            "affiliation": _("Affiliation"),
        }
        widgets = dict.fromkeys(fields, forms.TextInput(_ANY_DIRECTION))


class PositionForm(forms.Form):
    position = forms.IntegerField(min_value=1, max_value=1000)


class FeaturedSubjectForm(forms.Form):
    """With no position, the subject is taken out."""

    subject = forms.IntegerField()
    position = forms.IntegerField(min_value=1, max_value=1000, required=False)
