"""The form that drafts a bulk edit of a search, or of ticked works."""

from collections.abc import Iterable
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from bibliography import subject_tree
from bibliography.bulk_edits import drafting, forms, services
from bibliography.models import BulkEdit
from bibliography.search import selection, sidebar
from bibliography.search.criteria import Criteria, Match, ids_in
from bibliography.search.service import search
from bibliography.subjects import paths
from bibliography.subjects.picker import matching
from moderation.errors import NotAllowed, Refusal
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, requires

_FORM = "bibliography/bulk_edits/form.html"


@requires(can_moderate)
def new(request: MemberRequest) -> HttpResponse:
    return _form_page(request, request.GET)


@requires(can_moderate)
def change(request: MemberRequest, pk: int) -> HttpResponse:
    """Show the form as it was filled in for an edit. Sending it makes a new draft."""
    edit = get_object_or_404(BulkEdit, pk=pk)
    if not drafting.can_redraft(edit):
        return redirect(edit)
    return _form_page(request, QueryDict(edit.where), forms.initial_for_edit(edit))


@requires(can_moderate)
@require_safe
def ticked(request: MemberRequest) -> HttpResponse:
    """Lead to the form for the ticked works. There, no ticks would mean every work."""
    try:
        works = selection.selected_works(ids_in(request.GET.getlist("work")))
    except Refusal as refusal:
        return _refused(request, refusal)
    return redirect(reverse("new_bulk_edit", query={"work": [work.pk for work in works]}))


@requires(can_moderate)
@require_safe
def subjects(request: MemberRequest) -> HttpResponse:
    """List the subjects to tick, as one types."""
    context = _subject_choices(request.GET.getlist("subjects"), request.GET.get("words", ""))
    return render(request, "bibliography/bulk_edits/_subjects.html", context)


def _form_page(
    request: MemberRequest, params: QueryDict, initial: dict[str, Any] | None = None
) -> HttpResponse:
    try:
        criteria = services.criteria_in(params)
        context = _selection(criteria)
    except Refusal as refusal:
        return _refused(request, refusal)
    sent = request.POST if request.method == "POST" else None
    form = forms.BulkEditForm(sent, initial=initial or forms.initial_for_search(criteria))
    # Enter presses the form's first button, which is Find, whatever the action.
    if sent and "find" in sent and sent.get("action") in forms.SUBJECT_ACTIONS:
        typed = sent.dict() | {"subjects": sent.getlist("subjects")}
        form = forms.BulkEditForm(initial=typed)
    elif form.is_valid():
        try:
            return redirect(drafting.prepare_for_search(request.user, form.operation, criteria))
        except NotAllowed:
            raise
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    context |= _subject_choices(form["subjects"].value() or [], request.POST.get("words", ""))
    return render(request, _FORM, context | {"form": form})


def _selection(criteria: Criteria) -> dict[str, Any]:
    """Gather what the form says of the works that it will edit."""
    includes_close = criteria.match == Match.BEST
    other_match = Match.ALL if includes_close else Match.BEST
    return {
        "criteria": criteria,
        "count": len(services.works_matching(criteria)),
        "filters": list(sidebar.active_filters(criteria)),
        "close_count": search(replace(criteria, match=Match.BEST), broad=True).close_count,
        "includes_close": includes_close,
        "other_match_query": criteria.query_string(match=other_match),
    }


def _subject_choices(ticked_ids: Iterable[int | str], typed: str) -> dict[str, Any]:
    """Gather the subjects that are ticked, and then those that match the typed words."""
    tree, query = subject_tree.current(), paths.tidy(typed)
    chosen = [subject for pk in ids_in(map(str, ticked_ids)) if (subject := tree.find(pk))]
    found = matching.find(tree, query)
    choices = [
        {"subject": each, "label": tree.full_label(each.pk), "is_ticked": each in chosen}
        for each in dict.fromkeys([*chosen, *found.subjects])
    ]
    return {"query": query, "found": found, "choices": choices, "has_subjects": bool(tree.standing)}


def _refused(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    return render(request, _FORM, {"error": refusal}, status=HTTPStatus.BAD_REQUEST)
