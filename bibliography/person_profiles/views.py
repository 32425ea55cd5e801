"""The moderators' page for a person's profile."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from bibliography.discovery.claims import members_confirmed_as
from bibliography.models import Person
from bibliography.person_profiles import services
from bibliography.person_profiles.forms import PersonProfileForm
from bibliography.person_profiles.profiles import LABELS, profile_of
from moderation import overwrites
from moderation.errors import Conflict
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, action, requires


@requires(can_moderate)
@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: MemberRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk)
    form = PersonProfileForm(person, request.POST if request.method == "POST" else None)
    version = overwrites.opened_on(request, profile_of(person))
    opened = request.POST.get("field_versions") or overwrites.field_versions(form)
    context: dict[str, Any] = {
        "person": person,
        "form": form,
        "text_version": version,
        "field_versions": opened,
    }
    if form.is_valid():
        try:
            services.edit(request.user, person, form.cleaned_data, version=version)
        except overwrites.NewerText as newer:
            # Built anew, to start from the newer profile.
            form = context["form"] = PersonProfileForm(person, request.POST)
            overwrites.refresh_untouched(form, opened)
            context |= newer.context | {"field_versions": overwrites.field_versions(form)}
            context["newer_fields"] = [
                (LABELS[field], text)
                for field, text in newer.texts.items()
                if text.splitlines() != (form[field].value() or "").splitlines()
            ]
        except Conflict as conflict:
            form.add_error(None, str(conflict))
        else:
            messages.success(request, _("Saved."))
            return redirect(person)
    confirmed = members_confirmed_as(person).prefetch_related("socialaccount_set")
    context["with_orcid"] = [each for each in confirmed if each.orcid not in ("", person.orcid)]
    return render(request, "bibliography/person_profiles/edit.html", context)


@action(can_moderate)
def respell(request: MemberRequest, pk: int) -> HttpResponse:
    return preview_respelling(request, get_object_or_404(Person, pk=pk))


def preview_respelling(request: MemberRequest, person: Person) -> HttpResponse:
    """Draft the respelling of a person's records, and go to its preview."""
    if draft := services.respell(request.user, person):
        return redirect(draft)
    messages.info(request, _("No record needs respelling."))
    return redirect(person)
