import re

from django import forms
from django.utils.translation import gettext_lazy as _

from escrutinio import environment
from moderation.accounts import assignments
from moderation.members.directory import FILTERS, MAX_QUERY_LENGTH
from moderation.models.ledger import REASON_LENGTH
from moderation.site.forms import SettingsForm


class MemberSearchForm(forms.Form):
    q = forms.CharField(
        label=_("Name or username"),
        required=False,
        max_length=MAX_QUERY_LENGTH,
        widget=forms.SearchInput({"dir": "auto"}),
    )
    role = forms.ChoiceField(
        label=_("Role"), choices=[("", _("Everyone")), *FILTERS], required=False
    )


class AppointmentForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Appointed role"),
        choices=assignments.CHOICES,
        help_text=_("An appointed role stays, whatever the member's points."),
        widget=forms.RadioSelect,
    )
    reason = forms.CharField(
        label=_("Reason"),
        required=False,
        max_length=REASON_LENGTH,
        help_text=_("The member reads it if the appointment changes their role."),
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )


class SignupRuleForm(SettingsForm):
    title = _("Who may sign up")
    lead = _("Members keep their accounts whatever you choose, and an invitation always works.")

    signup = forms.ChoiceField(
        choices=[
            ("anyone", _("Anyone who confirms an email address")),
            ("domains", _("Those with an address in one of the domains below")),
            ("invitation", _("Only those whom an owner invites")),
        ],
        widget=forms.RadioSelect,
    )
    signup_domains = forms.CharField(
        required=False,
        max_length=10_000,
        help_text=_(
            "Separated by commas. example.edu also admits history.example.edu. "
            "The sign-up page shows this list."
        ),
        widget=forms.TextInput({"dir": "ltr", "autocapitalize": "none"}),
    )

    def clean_signup_domains(self) -> list[str]:
        """Read domains as people write them: after an @ or not, between any separators."""
        domains = []
        for typed in re.findall(r"[^\s,;،]+", self.cleaned_data["signup_domains"]):
            try:
                domains += environment.mail_domains(typed.lower().removeprefix("@") or typed)
            except ValueError:
                message = _("“%(text)s” is not a mail domain, such as example.edu.")
                raise forms.ValidationError(message, params={"text": typed[:100]}) from None
        return domains
