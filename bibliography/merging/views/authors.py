"""The moderators' pages for merging and splitting authors."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from bibliography import people
from bibliography.merging import authors
from bibliography.merging.forms import SplitForm
from bibliography.models import Person
from bibliography.models.people import FILING_KEY
from bibliography.person_profiles.merging import differing_ids
from bibliography.person_profiles.profiles import LABELS
from bibliography.person_profiles.views import preview_respelling
from moderation.errors import Refusal
from moderation.forms import clean_or_refuse
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, action, next_address, requires

CANDIDATES = 30
WORKS_COMPARED = 5
WORKS_PER_PAGE = 100


@requires(can_moderate)
def choose(request: MemberRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk, merged_into=None)
    query = request.GET.get("q", person.sort_name.partition(",")[0])
    others = people.with_works().filter(people.named_like(query)).exclude(pk=pk)
    context = {
        "person": person,
        "query": query,
        "candidates": others.order_by(FILING_KEY, "pk")[:CANDIDATES],
        "merges": authors.in_force(person),
    }
    return render(request, "bibliography/merging/choose_author.html", context)


@requires(can_moderate)
def merge(request: MemberRequest, pk: int, other_pk: int) -> HttpResponseBase:
    """Show two authors side by side, and merge them on a POST."""
    first, second = (get_object_or_404(Person, pk=each) for each in (pk, other_pk))
    if request.method == "POST":
        return _merge(request, first, second)
    if first == (second := second.merged_into or second):
        messages.info(request, _("These two are one author already."))
        return redirect("find_same_author", first.pk)
    pair = (first, second)
    rows = {LABELS[field]: [getattr(each, field) for each in pair] for field in LABELS}
    newest_first = (F("year").desc(nulls_last=True), "pk")
    context = {
        "pair": pair,
        "rows": [(label, texts) for label, texts in rows.items() if any(texts)],
        "works": [
            Paginator(authors.works_of(each).order_by(*newest_first), WORKS_COMPARED).page(1)
            for each in pair
        ],
        "differing_ids": differing_ids(first, second),
        "were_split": second in authors.namesakes_of(first),
        "next": next_address(request),
    }
    return render(request, "bibliography/merging/compare_authors.html", context)


@action(can_moderate)
def _merge(request: MemberRequest, kept: Person, duplicate: Person) -> HttpResponse:
    if request.POST.get("keep") == "second":
        kept, duplicate = duplicate, kept
    for warning in authors.merge(request.user, kept=kept, duplicate=duplicate):
        messages.warning(request, warning)
    message = _("The works of %(other)s are now listed under %(name)s.")
    messages.success(request, message % {"other": duplicate, "name": kept})
    if "respell" in request.POST:
        return preview_respelling(request, kept)
    return redirect(next_address(request) or kept)


@action(can_moderate)
def undo(request: MemberRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk)
    authors.undo(request.user, person)
    messages.success(request, _("%(name)s is a separate author again.") % {"name": person})
    return redirect(person if person.credits.exists() else "authors")


@requires(can_moderate)
def split(request: MemberRequest, pk: int) -> HttpResponse:
    """Let a moderator tick works. Turning the page posts the form, so that the ticks add up."""
    person = get_object_or_404(Person, pk=pk, merged_into=None)
    # Those of other pages share one field, since a request may have only so many.
    chosen = set(" ".join(request.POST.getlist("works")).split())
    if request.method == "POST" and "turn_to" not in request.POST:
        try:
            authors.check_split_size(chosen)
            works = clean_or_refuse(SplitForm(person, {"works": list(chosen)}))["works"]
            namesake = authors.split(request.user, person, [work.pk for work in works])
        except Refusal as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, _("These works now have an author page of their own."))
            return redirect(namesake)
    listed = authors.works_of(person).order_by("year", "month_day", "sort_title", "pk")
    number = request.POST.get("turn_to") or request.POST.get("page")
    page = Paginator(listed, WORKS_PER_PAGE).get_page(number)
    # A work that is no longer the author's has no box to untick.
    chosen &= set(map(str, listed.values_list("pk", flat=True))) if chosen else set()
    context = {
        "person": person,
        "works": page,
        "chosen": chosen,
        "chosen_elsewhere": sorted(chosen - {str(work.pk) for work in page}),
    }
    return render(request, "bibliography/merging/split.html", context)
