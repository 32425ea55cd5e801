"""The owners' form for the citation styles on offer."""

from textwrap import shorten
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from bibliography.citing import styles
from bibliography.citing.setting_checks import MAX_LABEL_LENGTH
from escrutinio.site_settings import site_settings
from moderation.site.forms import SettingsForm

_LABEL = "label-"


class CitationStylesForm(SettingsForm):
    """Lists the styles on offer, and after them those that a search for `words` finds."""

    title = _("Citation styles")
    lead = _("The styles that each work’s page offers. Readers can still search for any other.")

    def __init__(self, *args: Any, words: str = "", **kwargs: Any) -> None:
        self.words, self.found = words, styles.search(words)
        in_use = [*site_settings.citation_styles, site_settings.default_citation_style]
        self.titles = {name: styles.get(name).title for name in in_use} | self.found
        super().__init__(*args, **kwargs)

    def add_fields(self) -> None:
        choices = list(self.titles.items())
        self.fields["citation_styles"] = forms.MultipleChoiceField(
            choices=choices, widget=forms.CheckboxSelectMultiple
        )
        self.fields["default_citation_style"] = forms.ChoiceField(
            choices=choices, help_text=_("Used when a reader has not chosen one.")
        )
        for name in site_settings.citation_styles:
            self.fields[_LABEL + name] = forms.CharField(
                label=_("Short name for %(title)s") % {"title": self.titles[name]},
                max_length=MAX_LABEL_LENGTH,
                required=False,
                widget=forms.TextInput({"dir": "auto"}),
            )

    def setting_of(self, field_name: str) -> str:
        return "citation_styles" if field_name.startswith(_LABEL) else field_name

    def initial_for(self, field_name: str) -> object:
        if field_name.startswith(_LABEL):
            return site_settings.citation_styles[field_name.removeprefix(_LABEL)]
        if field_name == "citation_styles":
            return list(site_settings.citation_styles)
        return super().initial_for(field_name)

    def values(self) -> dict[str, object]:
        labels = {
            name: self.cleaned_data.get(_LABEL + name)
            or shorten(self.titles[name], MAX_LABEL_LENGTH, placeholder="…")
            for name in self.cleaned_data["citation_styles"]
        }
        return super().values() | {"citation_styles": labels}
