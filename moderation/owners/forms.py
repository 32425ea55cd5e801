from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from moderation.models import Member


class OwnershipForm(forms.Form):
    """Confirms a change of ownership, by asking for the username of the member concerned."""

    username = forms.CharField(
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "none", "dir": "auto"})
    )

    def __init__(self, *args: Any, member: Member, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.member = member
        self.fields["username"].label = _("Type “%(name)s” to confirm") % {"name": member.username}

    def clean_username(self) -> str:
        if self.cleaned_data["username"] != self.member.username:
            message = _("That is not the username, which is %(name)s.")
            raise forms.ValidationError(message, params={"name": self.member.username})
        return self.member.username


class NewOwnerForm(OwnershipForm):
    hands_over = forms.BooleanField(
        label=_("Hand the site over: end my own ownership"),
        help_text=_(
            "You keep your role, but the invitations that you sent stop working. "
            "Only an owner can make you an owner again."
        ),
        required=False,
    )
    field_order = ["hands_over", "username"]
