"""Editing one's profile, from its page or through the API."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from escrutinio.switches import RATINGS, REVIEWS
from moderation import overwrites
from moderation.accounts.forms import ProfileForm
from moderation.models import Member
from moderation.permissions import can_contribute
from moderation.spam.holding import PROFILE


def form_for(member: Member, data: Mapping[str, Any] | None = None) -> ProfileForm:
    """Build a member's profile form, starting from their held texts, if any.

    A banned member has no texts to edit.
    """
    # A copy, so that a name that fails validation does not appear in the page's header.
    member = Member.objects.get(pk=member.pk)
    member.language = member.language or get_language()
    form = ProfileForm(data, instance=member, initial=PROFILE.draft(member, member))
    if not (RATINGS.is_on and REVIEWS.is_on):
        form.fields["is_discoverable"].help_text = _("Suggestions rest on what you contribute.")
    if not can_contribute(member):
        for name in PROFILE.fields:
            del form.fields[name]
    return form


@transaction.atomic
def save(form: ProfileForm, *, version: str | None = None) -> None:
    """Save a valid form. `version` is that of the texts that it was opened on."""
    member = form.instance
    if can_contribute(member):
        stored = Member.objects.select_for_update(no_key=True).get(pk=member.pk)
        typed = {name: form.cleaned_data[name] for name in PROFILE.fields}
        overwrites.check(version, PROFILE.latest(stored, stored), typed)
    # Only these columns: a recompute may be writing the role and points just now.
    member.save(update_fields=form.fields.keys() - PROFILE.fields)
    if can_contribute(member):
        PROFILE.write(member, member, form.cleaned_data)
