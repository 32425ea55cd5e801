"""Finding another record of a work, comparing the two, and undoing a merge."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from bibliography.merging import filling, works
from bibliography.merging.forms import MergeForm
from bibliography.merging.redirects import public_work
from bibliography.models import Citation
from bibliography.models.merges import Merge
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from moderation.errors import Conflict, RateLimited, Refusal
from moderation.forms import clean_or_refuse
from moderation.models import State
from moderation.permissions import can_contribute, can_moderate
from moderation.views.access import MemberRequest, action, requires
from moderation.views.contributions import announce

CANDIDATES = 20
# Enough of a title to find it, and little enough to find it under another subtitle.
TITLE_WORDS = 4


@requires(can_contribute)
def choose(request: MemberRequest, pk: int) -> HttpResponse:
    # A moderator must reach a hidden work's merges, to undo them.
    reachable = Citation.objects.all() if can_moderate(request.user) else Citation.objects.public()
    citation = get_object_or_404(reachable, pk=pk)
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
    first, second = public_work(pk), public_work(other_pk)
    if first == second:
        messages.info(request, _("These are one record already."))
        return redirect(first)
    form = MergeForm(request.POST if request.method == "POST" else None)
    context = {
        "first": first,
        "second": second,
        "form": form,
        "contributions": [works.contributions_to(each) for each in (first, second)],
        "keeps_both_titles": bool(filling.title_to_keep(first.record, second.record)),
    }
    try:
        if form.is_bound and (first.pk, second.pk) != (pk, other_pk):
            raise Conflict(_("One of these records is not public, or has been merged already."))
        works.check(first, second)
        if form.is_bound:
            data = clean_or_refuse(form)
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
    duplicate = Citation.objects.select_related("contribution").get(pk=merge.duplicate_id)
    if duplicate.is_public:
        message = _("The merge is undone. This record stands on its own again.")
    elif duplicate.contribution.state == State.HIDDEN:
        message = _("The merge is undone. This record stays hidden by a ban or a report.")
    else:
        message = _("The merge is undone. This record stays withdrawn, as its import was.")
    messages.success(request, message)
    return redirect(merge.duplicate)
