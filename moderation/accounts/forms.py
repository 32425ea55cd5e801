from typing import Any

from allauth.account import forms as allauth_forms
from allauth.account.adapter import get_adapter
from allauth.socialaccount import forms as social_forms
from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from escrutinio import licences
from escrutinio.site_settings import site_settings
from moderation.accounts import signup, usernames
from moderation.models import Member
from moderation.spam.holding import PROFILE


class FullNameForm(forms.Form):
    """What both ways of signing up add to allauth's fields."""

    display_name = forms.CharField(
        label=_("Full name"),
        help_text=_("Optional. Shown beside your contributions, in place of your username."),
        required=False,
        max_length=Member._meta.get_field("display_name").max_length,
        widget=forms.TextInput({"autocomplete": "name", "dir": "auto"}),
    )
    field_order = ["username", "display_name", "email", "password1", "password2"]
    template_name = "moderation/accounts/_signup_form.html"
    # Whether the site's rule on who may sign up applies.
    is_restricted = True

    def _state_domain_rule(self) -> None:
        if self.is_restricted:
            self.fields["email"].help_text = signup.domain_rule()

    def clean_email(self) -> str:
        if self.is_restricted:
            signup.check_address(self.cleaned_data["email"])
        return str(super().clean_email())  # type: ignore[misc]

    def get_context(self) -> dict[str, Any]:
        return {**super().get_context(), "site_licence": licences.chosen()}

    def custom_signup(self, request: HttpRequest, user: Member) -> None:
        # ORCID may have filled in a name already, which must not stand in for a held one.
        user.display_name = ""
        user.save(update_fields=["display_name"])
        texts = {"display_name": self.cleaned_data["display_name"], "affiliation": "", "bio": ""}
        PROFILE.write(user, user, texts)
        if usernames.screen_new(user):
            messages.info(request, usernames.held_notice(user))


class SignupForm(FullNameForm, allauth_forms.SignupForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._state_domain_rule()
        # allauth hides it with an inline style, which our policy blocks and screen readers ignore.
        honeypot: Any = self.fields[settings.ACCOUNT_SIGNUP_FORM_HONEYPOT_FIELD]
        honeypot.widget = forms.TextInput({"autocomplete": "off"})
        honeypot.template_name = "moderation/spam/_honeypot.html"


class OrcidSignupForm(FullNameForm, social_forms.SignupForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._state_domain_rule()

    def save(self, request: HttpRequest) -> Member:
        # Keep only the address that was checked: confirming ORCID's would open the account too.
        self.sociallogin.email_addresses = []
        member: Member = super().save(request)
        return member


class FirstModeratorForm(SignupForm):
    # The site has no terms yet: this is who will set them.
    template_name = "escrutinio/form.html"
    is_restricted = False

    def clean_email(self) -> str:
        # Sign-up conceals that an address is taken; the site's owner may as well be told.
        email: str = super().clean_email()
        if self.account_already_exists:
            raise forms.ValidationError(
                _(
                    "An account already has this address. Use another, "
                    "or make that account the owner with the recover_owner command."
                )
            )
        return email


class ProfileForm(forms.ModelForm):
    language = forms.ChoiceField(
        label=_("Language of pages and mail"),
        choices=lambda: site_settings.languages,
        required=False,
    )

    class Meta:
        model = Member
        fields = ["display_name", "affiliation", "bio", "is_discoverable", "digest", "language"]
        help_texts = {
            "is_discoverable": _("Suggestions rest on what you tag, rate and review."),
            "digest": _("Lists your unread notifications. Nothing is sent when there are none."),
        }
        widgets = {
            "display_name": forms.TextInput({"autocomplete": "name", "dir": "auto"}),
            "affiliation": forms.TextInput({"autocomplete": "organization", "dir": "auto"}),
            "bio": forms.Textarea({"rows": 5, "dir": "auto"}),
        }


class UsernameForm(forms.Form):
    username = forms.CharField(
        label=_("Username"),
        max_length=Member._meta.get_field("username").max_length,
        widget=forms.TextInput({"autocomplete": "username", "dir": "auto"}),
    )

    def clean_username(self) -> str:
        return str(get_adapter().clean_username(self.cleaned_data["username"]))


class DeletionForm(forms.Form):
    username = forms.CharField(
        label=_("Type your username to confirm"),
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "none", "dir": "auto"}),
    )

    def __init__(self, *args: Any, member: Member, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.member = member

    def clean_username(self) -> str:
        if self.cleaned_data["username"] != self.member.username:
            message = _("That is not your username, which is %(name)s.")
            raise forms.ValidationError(message, params={"name": self.member.username})
        return self.member.username
