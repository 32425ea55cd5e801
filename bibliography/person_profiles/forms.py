from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from bibliography.models import Person
from bibliography.models.people import NAME_LENGTH, NOTE_LENGTH
from bibliography.person_profiles import profiles
from bibliography.person_profiles.profiles import LABELS, MAX_VARIANTS
from moderation.errors import Refusal


def _id_field(field: str) -> forms.CharField:
    return forms.CharField(
        label=LABELS[field],
        help_text=_("The id, or the address of its page."),
        required=False,
        max_length=NAME_LENGTH,
        widget=forms.TextInput({"dir": "ltr", "spellcheck": "false"}),
    )


class PersonProfileForm(forms.Form):
    preferred_name = forms.CharField(
        label=LABELS["preferred_name"],
        help_text=_(
            "Family name first, then a comma; an organisation in {braces}. "
            "Left empty, the name follows the records."
        ),
        required=False,
        max_length=NAME_LENGTH,
        widget=forms.TextInput({"dir": "auto", "spellcheck": "false"}),
    )
    variants = forms.CharField(
        label=LABELS["variants"],
        help_text=_("One to a line, in any script. A search for any of them finds these works."),
        required=False,
        max_length=MAX_VARIANTS * (NAME_LENGTH + 2),
        widget=forms.Textarea({"rows": 4, "dir": "auto", "spellcheck": "false"}),
    )
    note = forms.CharField(
        label=LABELS["note"],
        help_text=_("A few words that tell this person from namesakes, such as dates or a field."),
        required=False,
        max_length=NOTE_LENGTH,
        widget=forms.TextInput({"dir": "auto"}),
    )
    orcid = _id_field("orcid")
    viaf = _id_field("viaf")
    wikidata = _id_field("wikidata")

    def __init__(self, person: Person, data: QueryDict | None) -> None:
        super().__init__(data, initial=profiles.profile_of(person))
        self.fields["preferred_name"].widget.attrs["placeholder"] = person.sort_name

    def clean(self) -> None:
        """Show each of the service's refusals beside its field."""
        for field, typed in list(self.cleaned_data.items()):
            try:
                profiles.clean(field, typed)
            except Refusal as refusal:
                self.add_error(field, str(refusal))
