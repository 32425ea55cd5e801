"""The owners' form for looking identifiers up."""

from django import forms
from django.utils.translation import gettext_lazy as _

from moderation.site.forms import SettingsForm


class LookupsForm(SettingsForm):
    title = _("Look-ups")
    lead = _("The site can ask public registries about a DOI, an ISBN or an arXiv id.")

    lookups = forms.BooleanField(
        required=False,
        help_text=_(
            "Fills in a new work from its identifier, and checks contributions against the "
            "registry. When this is off, the site asks no registry."
        ),
    )
    lookup_contact = forms.CharField(
        max_length=254,
        widget=forms.TextInput({"dir": "ltr", "inputmode": "email"}),
        help_text=_("A mail address, sent with each request so that a registry can reach you."),
    )
