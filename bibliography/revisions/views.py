from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from bibliography import citations, history
from bibliography.citations import visible_citation_or_404
from bibliography.field_uses.uses import remembered
from bibliography.forms.citation import AmendmentForm, RevertForm, SuggestionForm, as_typed
from bibliography.merging.redirects import work_to_correct
from bibliography.models import Citation
from bibliography.models.revisions import Suggestion
from bibliography.revisions import suggestions
from bibliography.views.citations import edit_form, next_url, refused
from moderation.errors import RateLimited, Refusal
from moderation.forms import clean_or_refuse
from moderation.permissions import can_contribute, can_moderate
from moderation.queue import receipts
from moderation.queue.viewer import QueueViewer
from moderation.views.access import MemberRequest, action, next_address, requires
from moderation.views.contributions import announce

VERSIONS_PER_PAGE = 25


@requires(can_contribute)
def suggest(request: MemberRequest, pk: int) -> HttpResponse:
    return _suggest(request, work_to_correct(pk))


@requires(can_contribute)
def resend(request: MemberRequest, pk: int) -> HttpResponse:
    earlier = suggestions.own_suggestion_or_404(request.user, pk)
    return _suggest(request, work_to_correct(earlier.citation_id), earlier)


def _suggest(
    request: MemberRequest, citation: Citation, earlier: Suggestion | None = None
) -> HttpResponse:
    typed = _as_suggested(earlier, citation) | {"reason": earlier.note} if earlier else {}
    form = edit_form(request, citation, SuggestionForm, **typed)
    after = next_address(request) or citation.get_absolute_url()
    context = {"form": form, "citation": citation, "earlier": earlier, "next": after}
    if form.is_valid():
        data = form.cleaned_data
        try:
            made = suggestions.suggest(
                request.user,
                citation,
                form.record,
                version=data["version"],
                note=data["reason"],
                replaces=earlier,
            )
        except RateLimited:
            raise
        except Refusal as refusal:
            context |= refused(form, citation, refusal)
        else:
            announce(request, made.contribution)
            return redirect(after)
    return render(request, "bibliography/revisions/suggest.html", context)


@requires(can_moderate)
def amend(request: MemberRequest, pk: int) -> HttpResponse:
    suggestion = get_object_or_404(Suggestion, pk=pk)
    citation = suggestion.citation
    form = edit_form(request, citation, AmendmentForm, **_as_suggested(suggestion, citation))
    after = next_url(request) or reverse("queue")
    context = {"form": form, "citation": citation, "content": suggestion, "next": after}
    if form.is_valid():
        version, reason = form.cleaned_data["version"], form.cleaned_data["reason"]
        try:
            suggestions.amend_and_accept(
                request.user, suggestion, form.record, version=version, reason=reason
            )
        except Refusal as refusal:
            context |= refused(form, citation, refusal)
        else:
            receipts.leave_for_edit(request, suggestion.contribution_id)
            return HttpResponseRedirect(after)
    return render(request, "bibliography/revisions/amend.html", context)


def _as_suggested(suggestion: Suggestion, citation: Citation) -> dict[str, str]:
    """The form's text for the record with the suggestion applied. What it removes starts empty."""
    change = suggestions.change_of(suggestion)
    return dict.fromkeys(change.after, "") | as_typed(
        change.applied_to(citation.record), remembered()
    )


def versions(request: HttpRequest, pk: int) -> HttpResponse:
    citation = visible_citation_or_404(request.user, pk)
    entries = history.entries(request.user, citation)
    context = {
        "citation": citation,
        "latest": entries[0],
        "page": Paginator(entries, VERSIONS_PER_PAGE).get_page(request.GET.get("page")),
        "is_blind": QueueViewer(request.user).hides_author_of(citation.contribution),
    }
    return render(request, "bibliography/revisions/history.html", context)


@action(can_moderate)
def revert(request: MemberRequest, pk: int, to: int) -> HttpResponse:
    citation, data = (
        visible_citation_or_404(request.user, pk),
        clean_or_refuse(RevertForm(request.POST)),
    )
    try:
        citations.revert(request.user, citation, to, **data)
    except citations.Stale:
        warning = _("Someone else edited this citation meanwhile. Read their change, then decide.")
        messages.error(request, warning)
    else:
        messages.success(request, _("Reverted to version %(number)d.") % {"number": to})
    return redirect("citation_history", pk)
