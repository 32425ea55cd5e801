"""A citation's page, and the forms that add and edit one."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import render
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from bibliography import citations, display, exports, history, linked_rows, people
from bibliography.browsing.record_links import linked_fields
from bibliography.changes import Change, listed
from bibliography.citations import visible_citation_or_404
from bibliography.field_uses.uses import remembered
from bibliography.formats import WRITERS
from bibliography.forms.citation import CitationEditForm, CitationForm
from bibliography.models import Citation
from bibliography.panels import WORK_PANELS, WorkPage
from bibliography.site_fields import showing
from bibliography.views.adding import add_or_warn
from escrutinio.deprecation import keep_old_names
from escrutinio.prepared import prepared
from moderation.errors import Refusal
from moderation.permissions import can_contribute, can_decide, can_moderate
from moderation.queue import receipts
from moderation.queue.items import items_for
from moderation.reports.services import reportable_ids
from moderation.views.access import MemberRequest, requires


def detail(request: HttpRequest, pk: int) -> HttpResponseBase:
    if public := _public_with_linked_rows(pk):
        return _page(request, public[0])
    return _page(request, visible_citation_or_404(request.user, pk))


def _page(request: HttpRequest, citation: Citation) -> HttpResponse:
    page = WorkPage(request.user, citation, request.GET.dict())
    record, links = citation.record, page.people
    in_heading = ("title", "annote", "abstract", people.creators(record)[0])
    searches = linked_fields(record) if citation.is_public else None
    public = showing.fields_for(record)
    context = {
        "citation": citation,
        "credited": links,
        "byline": display.byline(record, links),
        "hides_names": display.hides_names(record),
        "details": display.details(
            record, links, skip=(*in_heading, *showing.relabelled(public)), shown_as=searches
        )
        + showing.rows(citation, public),
        "receipt": receipts.take(request),
        "reportable": reportable_ids(request.user, [citation.contribution]),
        "item": None if citation.is_public else items_for(request.user, [citation.contribution])[0],
        **WORK_PANELS.gather(page),
    }
    return render(request, "bibliography/citation.html", context)


def download(request: HttpRequest, pk: int, format: str) -> HttpResponse:
    citation = visible_citation_or_404(request.user, pk)
    if format not in WRITERS:
        raise Http404
    writer = WRITERS[format]
    disposition = content_disposition_header(True, f"citation-{pk}.{writer.extension.lstrip('.')}")
    response = exports.one_work(citation.record, writer)
    response["Content-Disposition"] = disposition or ""
    return response


@requires(can_contribute)
def add(request: MemberRequest) -> HttpResponse:
    form = CitationForm(**_form_arguments(request, initial=request.GET.dict()), uses=remembered())
    return add_or_warn(
        request,
        form,
        lambda **found: render(request, "bibliography/add.html", {"form": form, **found}),
    )


@requires(can_moderate)
def edit(request: MemberRequest, pk: int) -> HttpResponse:
    citation = visible_citation_or_404(request.user, pk)
    form = edit_form(request, citation, CitationEditForm)
    context = {
        "form": form,
        "citation": citation,
        "next": next_url(request) or citation.get_absolute_url(),
        "approving": "approve" in request.GET and can_decide(request.user, citation.contribution),
    }
    if form.is_valid():
        data, approves = form.cleaned_data, "approve" in request.POST
        save = citations.edit_and_approve if approves else citations.edit
        try:
            save(
                request.user, citation, form.record, version=data["version"], reason=data["reason"]
            )
        except Refusal as refusal:
            context |= refused(form, citation, refusal)
        else:
            if approves:
                receipts.leave_for_edit(request, citation.contribution_id)
            else:
                messages.success(request, _("Saved."))
            return HttpResponseRedirect(str(context["next"]))
    return render(request, "bibliography/edit.html", context)


def edit_form(
    request: HttpRequest, citation: Citation, form: type[CitationEditForm], **typed: str
) -> CitationEditForm:
    """Build the edit form against the version it was opened on, so that it knows what changed."""
    try:
        opened_on = history.record_at(request.user, citation, int(request.POST["version"]))
    except (KeyError, ValueError):
        opened_on = None
    arguments = _form_arguments(request, initial={**typed, "version": citation.version})
    return form(original=opened_on or citation.record, uses=remembered(), **arguments)


def refused(form: CitationEditForm, citation: Citation, refusal: Refusal) -> dict[str, Any]:
    """What the page needs to explain a refusal. A stale form moves on to the latest version."""
    if not isinstance(refusal, citations.Stale):
        form.add_error(None, str(refusal))
        return {}
    citation.refresh_from_db()
    mine = Change.between(form.original, form.record)
    return {
        "form": form.carried_over(citation.record, citation.version),
        "stale": refusal,
        "theirs": Change.between(form.original, citation.record).rows(),
        "contested": listed(mine.conflicts(citation.record)),
    }


def next_url(request: HttpRequest) -> str:
    """Where the link to a form asked to return, if that is on this site."""
    url = request.GET.get("next", "")
    is_ours = url.isprintable() and url_has_allowed_host_and_scheme(url, {request.get_host()})
    return url if is_ours else ""


@prepared
def _public_with_linked_rows(pk: int) -> QuerySet[Citation]:
    found = Citation.objects.public().filter(pk=pk, merged_into=None)
    return linked_rows.annotate_linked_rows(found.select_related("contribution__author"))


def _form_arguments(request: HttpRequest, *, initial: dict[str, Any]) -> dict[str, Any]:
    if request.method != "POST":
        return {"initial": initial}
    # Changing the type redraws the form around what was typed, without judging it yet.
    if "redraw" in request.POST:
        return {"initial": request.POST.dict()}
    return {"data": request.POST}


keep_old_names(__name__, visible_citation="bibliography.deprecated:visible_citation")
