"""A bulk edit's page, which is its preview, its progress and then its result, and its buttons."""

from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from bibliography.bulk_edits import drafting, operations, previews, services
from bibliography.models import BulkEdit
from bibliography.models.bulk_edits import DRAFT_STAGES
from bibliography.search.sidebar import Choice
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, action, requires

EDITS_PER_PAGE = 25
_DRAFTS_LISTED = 5
# So many skipped works are listed above the differences.
_SKIPPED_LISTED = 5


@requires(can_moderate)
@require_safe
def index(request: MemberRequest) -> HttpResponse:
    edits = BulkEdit.objects.filter(matched__gt=0).select_related("editor")
    started = edits.exclude(stage__in=DRAFT_STAGES).order_by("-started_at", "-pk")
    page = Paginator(started, EDITS_PER_PAGE).get_page(request.GET.get("page"))
    drafts = edits.filter(stage__in=DRAFT_STAGES, editor=request.user).order_by("-pk")
    context = {
        "page": page,
        "started": [(edit, operations.of(edit).describe()) for edit in page],
        "drafts": [(edit, operations.of(edit).describe()) for edit in drafts[:_DRAFTS_LISTED]],
    }
    return render(request, "bibliography/bulk_edits/index.html", context)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show an edit at whatever stage it has reached. Others than moderators see a summary."""
    edit = BulkEdit.objects.filter(pk=pk, matched__gt=0).first()
    is_polled = request.headers.get("HX-Trigger") == "bulk-edit-progress"
    if is_polled and not (edit and edit.is_busy and can_moderate(request.user)):
        return HttpResponseClientRefresh()
    if not can_moderate(request.user):
        return _summary(request, edit)
    return _stage_page(request, edit, is_polled=is_polled)


@never_cache
def _stage_page(request: HttpRequest, edit: BulkEdit | None, *, is_polled: bool) -> HttpResponse:
    """Show a moderator the edit. Back must not bring up the buttons of an earlier stage."""
    if edit is None:
        return render(request, "bibliography/bulk_edits/gone.html", status=HTTPStatus.NOT_FOUND)
    context: dict[str, Any] = {"edit": edit, "counts": services.counts(edit)}
    if is_polled:
        return render(request, "bibliography/bulk_edits/_progress.html", context)
    context |= {
        "description": operations.of(edit).describe(),
        "origin": _origin(edit),
        "can_redraft": drafting.can_redraft(edit),
    }
    if not edit.is_busy:
        context |= _works(edit, request.GET.get("show", ""), request.GET.get("page"))
    template = "progress" if edit.is_busy else "preview" if edit.is_draft else "result"
    return render(request, f"bibliography/bulk_edits/{template}.html", context)


@action(can_moderate)
def apply(request: MemberRequest, pk: int) -> HttpResponse:
    edit = get_object_or_404(BulkEdit, pk=pk)
    return redirect(services.start(request.user, edit, request.POST.get("reason", "")))


@action(can_moderate)
def stop(request: MemberRequest, pk: int) -> HttpResponse:
    return redirect(services.stop(request.user, get_object_or_404(BulkEdit, pk=pk)))


@action(can_moderate)
def undo(request: MemberRequest, pk: int) -> HttpResponse:
    edit = get_object_or_404(BulkEdit, pk=pk)
    return redirect(services.undo(request.user, edit, request.POST.get("reason", "")))


@action(can_moderate)
def discard(request: MemberRequest, pk: int) -> HttpResponse:
    if edit := BulkEdit.objects.filter(pk=pk).first():
        services.discard(request.user, edit)
    messages.success(request, _("The preview was discarded. No work was changed."))
    return redirect(_origin(edit).url if edit else "bulk_edits")


def _summary(request: HttpRequest, edit: BulkEdit | None) -> HttpResponse:
    """Say what the public log says: who changed which field of how many works."""
    if edit is None or not edit.changed:
        raise Http404
    context = {"edit": edit, "topic": operations.of(edit).topic()}
    return render(request, "bibliography/bulk_edits/summary.html", context)


def _works(edit: BulkEdit, shown: str, number: str | None) -> dict[str, Any]:
    """Gather a page of one list of skipped works, or else of the differences."""
    skipped = {
        "not_restored": services.skipped_items(edit, by_undo=True),
        "skipped": services.skipped_items(edit),
    }
    if shown in skipped:
        page = Paginator(skipped[shown], previews.PAGE_SIZE).get_page(number)
        return {"shown": shown, "page": page, shown: page}
    page = Paginator(previews.changed_items(edit), previews.PAGE_SIZE).get_page(number)
    context = {
        "shown": "changed",
        "page": page,
        "differences": previews.differences(edit, list(page)),
    }
    if page.has_previous():
        return context
    return context | {name: list(items[:_SKIPPED_LISTED]) for name, items in skipped.items()}


def _origin(edit: BulkEdit) -> Choice:
    """Return the link to the search or the list from which an edit was made."""
    if edit.where:
        return Choice(_("Back to the search"), f"{reverse('search')}?{edit.where}")
    match operations.of(edit):
        case operations.UnifySpellings(field=field):
            return Choice(_("Back to the spellings"), reverse("spellings", query={"field": field}))
        case operations.SetEach(field="language"):
            return Choice(_("Back to the missing languages"), reverse("detected_languages"))
    return Choice(_("Back to the worklists"), reverse("worklists"))
