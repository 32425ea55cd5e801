from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from bibliography import subject_tree
from bibliography.merging.redirects import public_work
from bibliography.models import Citation, Subject, Tag
from bibliography.subject_tree import Tree
from bibliography.subjects import classifying, promotion, proposals, suggesting
from bibliography.subjects.picker import matching
from bibliography.subjects.picker.forms import PromotionForm, WorkSubjectForm
from bibliography.tags.listing import public_tag_or_404
from moderation.errors import Refusal
from moderation.forms import clean_or_refuse
from moderation.permissions import can_contribute, can_moderate
from moderation.reports.services import reportable_ids
from moderation.views.access import MemberRequest, action, back, is_htmx, next_address, requires
from moderation.views.contributions import announce


@requires(can_contribute)
@vary_on_headers("HX-Request")
def work_subjects(request: MemberRequest, pk: int) -> HttpResponse:
    """Offer the subjects that match the typed words or, with none, those of similar works."""
    citation, tree = public_work(pk), subject_tree.current()
    had = classifying.of_works([citation.pk]).get(citation.pk, [])
    context = matching.offer(tree, request.GET.get("q", ""))
    context |= {"citation": citation, "had": {subject.pk for subject in had}}
    context["next"] = next_address(request)
    if not context["query"]:
        suggested = suggesting.suggest_for_work(citation)
        context["choices"] = matching.as_choices(tree, (each.subject for each in suggested))
    if is_htmx(request):
        return render(request, "bibliography/subjects/picker/_work_choices.html", context)
    context |= _given(request, citation, tree, had)
    return render(request, "bibliography/subjects/picker/work.html", context)


@action(can_contribute)
def add(request: MemberRequest, pk: int) -> HttpResponse:
    citation, subject = public_work(pk), clean_or_refuse(WorkSubjectForm(request.POST))["subject"]
    if can_moderate(request.user):
        proposals.add(request.user, citation, subject)
        messages.success(request, _("Saved."))
    else:
        announce(request, proposals.propose(request.user, citation, subject).contribution)
    return redirect(next_address(request) or citation)


@action(can_moderate)
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    citation, subject = public_work(pk), clean_or_refuse(WorkSubjectForm(request.POST))["subject"]
    proposals.remove(request.user, citation, subject)
    messages.success(request, _("The work no longer has that subject."))
    return back(request, citation.get_absolute_url())


@requires(can_moderate)
@vary_on_headers("HX-Request")
def promote(request: MemberRequest, pk: int) -> HttpResponse:
    tag = public_tag_or_404(pk)
    context: dict[str, Any] = {"tag": tag, "name": request.POST.get("name", tag.name)}
    if request.method == "POST":
        try:
            return _promote(request, Tag(pk=pk))
        except Refusal as refusal:
            context["error"] = refusal
    context |= matching.offer(subject_tree.current(), request.GET.get("q", tag.name))
    template = "_tag_choices" if is_htmx(request) else "tag"
    return render(request, f"bibliography/subjects/picker/{template}.html", context)


def _promote(request: MemberRequest, tag: Tag) -> HttpResponse:
    given = clean_or_refuse(PromotionForm(request.POST))
    if given["subject"]:
        done = promotion.promote(request.user, tag, given["subject"])
    else:
        done = promotion.promote_to_new(request.user, tag, given["name"], given["parent"])
    if done.queued:
        messages.success(request, _("The tag’s works are being classified in the background."))
    else:
        messages.success(request, _("The tag’s works now have this subject."))
    return redirect(done.subject)


def _given(
    request: HttpRequest, citation: Citation, tree: Tree, had: list[Subject]
) -> dict[str, Any]:
    """Gather the path of each of the work's subjects, with the approved proposals of it."""
    shown = proposals.visible_proposals(request.user, citation)
    approved = [each for each in shown if not each.contribution.is_pending]
    return {
        "given": [
            (tree.path(subject.pk), [p for p in approved if tree.find(p.subject_id) == subject])
            for subject in had
        ],
        "reportable": reportable_ids(request.user, [each.contribution for each in approved]),
    }
