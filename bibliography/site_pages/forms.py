from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from bibliography.models.site_pages import MAX_POSITION, MAX_SLUG, MAX_TEXT, MAX_TITLE, Placement
from escrutinio.licences import LICENCES
from escrutinio.site_settings import site_settings
from moderation.site.forms import SettingsForm


class _MultilineField(forms.CharField):
    """Counts a line's end as one character, as the browser does while it is typed."""

    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).replace("\r\n", "\n")


class PageTextForm(forms.Form):
    title = forms.CharField(
        label=_("Title"),
        max_length=MAX_TITLE,
        help_text=_("The menu or the footer shows it too, so keep it short."),
        widget=forms.TextInput({"dir": "auto"}),
    )
    text = _MultilineField(
        label=_("Text"),
        max_length=MAX_TEXT,
        help_text=_(
            "Markdown works: ## headings, *italics*, **bold**, lists, [links](https://example.org) "
            "and tables."
        ),
        widget=forms.Textarea({"dir": "auto", "rows": 22}),
    )


class PlacementForm(forms.Form):
    placement = forms.ChoiceField(
        label=_("Where it is listed"), choices=Placement.choices, initial=Placement.FOOTER
    )
    position = forms.IntegerField(
        label=pgettext_lazy("of pages", "Order"),
        min_value=0,
        max_value=MAX_POSITION,
        required=False,
        help_text=_("Lower numbers come first."),
    )


class NewPageForm(PlacementForm, PageTextForm):
    language = forms.ChoiceField(
        label=_("Language"),
        choices=lambda: site_settings.languages,
        initial=lambda: site_settings.default_language,
    )
    slug = forms.CharField(
        label=pgettext_lazy("of a page", "Address"),
        max_length=MAX_SLUG,
        required=False,
        help_text=_(
            "What follows /pages/, such as “editorial-board”. Left empty, it is made from the "
            "title. It cannot be changed later, so that links last."
        ),
        widget=forms.TextInput({"dir": "ltr"}),
    )
    is_published = forms.BooleanField(label=_("Visitors can read it"), required=False, initial=True)

    field_order = ["title", "text", "language", "slug"]


def _licence_choices() -> list[tuple[str, Any]]:
    label = "<strong><bdi>{}</bdi></strong> <span>{}</span>"
    none = format_html(label, _("None yet"), _("The site states no terms of reuse."))
    offered = LICENCES.values()
    return [("", none), *((it.key, format_html(label, it.name, it.explanation)) for it in offered)]


class LicenceForm(SettingsForm):
    title = _("Licence")
    lead = _("On what terms may others reuse the records and what members write here?")

    licence = forms.ChoiceField(choices=_licence_choices, required=False, widget=forms.RadioSelect)
