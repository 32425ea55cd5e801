"""Finding another record of a work, comparing the two, and undoing a merge."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from bibliography.merging import works
from bibliography.merging.forms import MergeForm
from bibliography.models import Citation
from bibliography.models.merges import Merge
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from moderation.errors import RateLimited, Refusal
from moderation.forms import accepted
from moderation.permissions import can_contribute, can_moderate
from moderation.views.access import MemberRequest, action, requires
from moderation.views.contributions import announce

CANDIDATES = 20
# Enough of a title to find it, and little enough to find it under another subtitle.
TITLE_WORDS = 4


@requires(can_contribute)
def choose(request: MemberRequest, pk: int) -> HttpResponse:
    citation = get_object_or_404(Citation.objects.public(), pk=pk)
    params = request.GET.copy()
    params.setdefault("q", " ".join(str(citation).split()[:TITLE_WORDS]))
    criteria = Criteria.from_params(params)
    context = {
        "citation": citation,
        "query": criteria.q,
        "candidates": [each for each in search(criteria)[:CANDIDATES] if each != citation],
        "merges": works.in_force(citation),
    }
    return render(request, "bibliography/merging/choose.html", context)


@requires(can_contribute)
def compare(request: MemberRequest, pk: int, other_pk: int) -> HttpResponse:
    first, second = (
        get_object_or_404(Citation.objects.public(), pk=each) for each in (pk, other_pk)
    )
    form = MergeForm(request.POST if request.method == "POST" else None)
    context = {"first": first, "second": second, "form": form}
    try:
        works.check(first, second)
        if form.is_bound:
            data = accepted(form)
            kept, duplicate = (first, second) if data["keep"] == "first" else (second, first)
            merge = works.propose(
                request.user, kept=kept, duplicate=duplicate, fills_gaps=data["fills_gaps"]
            )
            if merge.contribution.is_pending:
                announce(request, merge.contribution)
            else:
                messages.success(request, _("Merged. The other record’s address now leads here."))
            return redirect(kept)
    except RateLimited:
        raise
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return render(request, "bibliography/merging/compare.html", context)


@action(can_moderate)
def undo(request: MemberRequest, pk: int) -> HttpResponse:
    merge = get_object_or_404(Merge, pk=pk)
    works.undo(request.user, merge)
    if Citation.objects.public().filter(pk=merge.duplicate_id).exists():
        message = _("The merge is undone. This record stands on its own again.")
    else:
        message = _("The merge is undone. This record stays withdrawn, as its import was.")
    messages.success(request, message)
    return redirect(merge.duplicate)
