"""Members and canned reasons. The ledger's models stay out: `moderation.ledger` writes them."""

from typing import Any, cast

from allauth.account.decorators import reauthentication_required
from allauth.mfa.utils import is_mfa_enabled
from django import forms
from django.contrib import admin
from django.contrib.admin.forms import AdminAuthenticationForm
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from moderation import roles
from moderation.accounts import administrators, assignments
from moderation.errors import Refusal
from moderation.models import Action, Member
from moderation.models.ledger import REASON_LENGTH
from moderation.models.queue import CannedReason
from moderation.owners import services as ownership
from moderation.permissions import can_contribute
from moderation.signals import evidence_changed

STAFF_FIELDS = ("is_staff", "is_superuser", "groups")


class AdminSignInForm(AdminAuthenticationForm):
    """The admin's sign-in form, which refuses accounts that have a second factor.

    Staff who are signed in can still post to the admin's own form, which asks for no code.
    """

    def confirm_login_allowed(self, user: Member) -> None:
        if is_mfa_enabled(user):
            raise self.get_invalid_login_error()
        super().confirm_login_allowed(user)


admin.site.login_form = AdminSignInForm


@admin.register(CannedReason)
class CannedReasonAdmin(admin.ModelAdmin):
    list_display = ["label", "text"]


class MemberForm(forms.ModelForm):
    # Whoever is editing. `MemberAdmin` makes a subclass for each request, and sets it there.
    actor: Member

    appointment = forms.ChoiceField(
        label=_("Appointed role"),
        choices=assignments.CHOICES,
        help_text=_("An appointed role stays, whatever the member's points."),
    )
    reason = forms.CharField(
        label=_("Reason"),
        required=False,
        max_length=REASON_LENGTH,
        help_text=_("The member reads it if the appointment changes their role."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["appointment"] = assignments.current(self.instance)
        # A change is measured from what the page showed, or a stale one would undo a ban or a role.
        is_known = not self.is_bound or self.add_initial_prefix("appointment") in self.data
        for field in self.fields.values():
            field.show_hidden_initial = is_known

    def full_clean(self) -> None:
        if self.is_bound:
            # Held to the end of the admin's transaction, so what is checked here stays true.
            administrators.lock(self.instance, self.actor)
        super().full_clean()

    def clean_appointment(self) -> str:
        """Rehearse the change and undo it, so that a refusal appears beside the field."""
        choice: str = self.cleaned_data["appointment"]
        if "appointment" not in self.changed_data:
            return choice
        try:
            with transaction.atomic():
                member = Member.objects.get(pk=self.instance.pk)
                assignments.assign(member, choice, actor=self.actor)
                transaction.set_rollback(True)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return choice

    def clean_is_active(self) -> bool:
        is_active: bool = self.cleaned_data["is_active"]
        if (
            not is_active
            and "is_active" in self.changed_data
            and roles.is_last_moderator(self.instance)
        ):
            message = _("%(name)s is the last moderator. Appoint another one first.")
            raise forms.ValidationError(message, params={"name": self.instance.username})
        return is_active

    def clean(self) -> None:
        super().clean()
        if self.instance.is_demo and any(self.cleaned_data.get(name) for name in STAFF_FIELDS):
            raise forms.ValidationError(_("A demo account cannot be staff."))
        self._keep_an_administrator()
        if "groups" not in self.changed_data:
            # Django would set them whether or not they changed.
            self.cleaned_data.pop("groups", None)

    def _keep_an_administrator(self) -> None:
        for name in administrators.FLAGS:
            if name in self.changed_data:
                try:
                    if self.cleaned_data.get(name) is False:
                        administrators.check_not_last(self.instance)
                    if self.instance.is_superuser:
                        administrators.lock_as_owner(self.actor)
                except Refusal as refusal:
                    self.add_error(name, str(refusal))


@reauthentication_required  # type: ignore[untyped-decorator]
def _require_reauthentication(request: HttpRequest) -> None:
    """Undo the admin's transaction and ask for the password, unless it was just given."""


@admin.register(Member)
class MemberAdmin(admin.ModelAdmin):
    form = MemberForm
    list_display = ["username", "display_name", "role", "is_appointed", "points", "is_active"]
    list_filter = ["role", "is_appointed", "is_active", "is_staff", "is_demo"]
    search_fields = ["username", "display_name", "email", "affiliation"]
    ordering = ["username"]
    fieldsets = [
        (None, {"fields": ["username", "email", "date_joined", "last_login", "is_demo"]}),
        (_("Profile"), {"fields": ["display_name", "affiliation", "bio"]}),
        (_("Role"), {"fields": ["role", "role_since", "points", "appointment", "reason"]}),
        (_("Access"), {"fields": ["is_active", *STAFF_FIELDS]}),
    ]
    readonly_fields = [
        "username",
        "email",
        "date_joined",
        "last_login",
        "is_demo",
        "role",
        "role_since",
        "points",
    ]
    filter_horizontal = ["groups"]

    @admin.display(description=_("points"), ordering="standing")
    def points(self, member: Member) -> float:
        return round(member.standing, 2)

    def get_readonly_fields(self, request: HttpRequest, obj: Member | None = None) -> list[str]:
        reserved = () if cast(Member, request.user).is_superuser else STAFF_FIELDS
        return [*self.readonly_fields, *reserved]

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> type[MemberForm]:
        form = cast(type[MemberForm], super().get_form(request, *args, **kwargs))
        form.actor = cast(Member, request.user)
        return form

    def save_model(self, request: HttpRequest, obj: Member, form: MemberForm, change: bool) -> None:
        changed = set(form.changed_data)
        was_owner = administrators.owners().contains(obj)
        # First, since owners may be giving up the right to appoint in this very form.
        if "appointment" in changed:
            choice, reason = form.cleaned_data["appointment"], form.cleaned_data["reason"]
            stored = Member.objects.get(pk=obj.pk)
            assignments.assign(stored, choice, actor=form.actor, reason=reason)
        # Only what changed: a recompute may be writing the role and points just now.
        obj.save(update_fields=changed - {"appointment", "reason", "groups"})
        if was_owner != administrators.owners().contains(obj):
            if obj != form.actor:
                _require_reauthentication(request)
            action = Action.OWNER_REMOVED if was_owner else Action.OWNER_ADDED
            ownership.record(form.actor, action, obj)
        if "is_active" in changed:
            evidence_changed.send(Member)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Member | None = None) -> bool:
        is_closed = obj is not None and obj.closed_at is not None
        is_allowed = can_contribute(request.user) and not is_closed
        return is_allowed and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Member | None = None) -> bool:
        return False
