import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from escrutinio.site_settings import site_settings
from moderation.accounts import addresses
from moderation.accounts.forms import SignupForm
from moderation.invitations.services import MAX_AT_ONCE
from moderation.models import Invitation, Role
from moderation.models.invitations import NOTE_LENGTH

ADDRESS_LENGTH = 254
# What lies between separators. A quoted name may hold a comma.
_ENTRY = re.compile(r'(?:"[^"\n]{0,200}"|[^,;\n،])+')


class InvitePeopleForm(forms.Form):
    emails = forms.CharField(
        label=_("Email addresses"),
        help_text=_("One to a line, or separated by commas. Each person gets their own link."),
        max_length=MAX_AT_ONCE * ADDRESS_LENGTH,
        widget=forms.Textarea({"rows": 3, "dir": "ltr", "autocapitalize": "none"}),
    )
    role = forms.ChoiceField(
        label=_("Role"),
        help_text=_(
            "Users contribute, collaborators also vote, and moderators decide alone and edit."
        ),
        choices=Role.choices,
    )
    note = forms.CharField(
        label=_("A personal note"),
        help_text=_("Optional. They read it in the invitation."),
        required=False,
        max_length=NOTE_LENGTH,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )
    language = forms.ChoiceField(
        label=_("Language of the invitation"), choices=lambda: site_settings.languages
    )

    def clean_emails(self) -> list[str]:
        """Read bare addresses, and those copied from a mail program as "Name <address>"."""
        field, emails = forms.EmailField(max_length=ADDRESS_LENGTH), []
        for name_and_address in _ENTRY.findall(self.cleaned_data["emails"]):
            typed = name_and_address.strip()
            bracketed = re.fullmatch(r"[^<>@]*<([^<>]+)>", typed)
            for email in [bracketed[1]] if bracketed else typed.split():
                try:
                    emails.append(field.clean(email))
                except forms.ValidationError:
                    message = _("“%(text)s” is not an email address.")
                    raise forms.ValidationError(message, params={"text": typed[:100]}) from None
        return emails


class InvitedSignupForm(SignupForm):
    is_restricted = False

    def __init__(self, *args: Any, invitation: Invitation, **kwargs: Any) -> None:
        super().__init__(*args, initial={"email": invitation.address}, **kwargs)
        self.fields["email"].disabled = True

    def validate_unique_email(self, value: str) -> str:
        if addresses.is_taken(value):
            raise forms.ValidationError(
                _("An account already has this address. Sign in to accept.")
            )
        return value
