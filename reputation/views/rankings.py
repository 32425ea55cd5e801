from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from escrutinio.switches import RATINGS
from reputation import configuration, rankings
from reputation.models import Scored

PAGE_SIZE = 25


@require_safe
def works(request: HttpRequest) -> HttpResponse:
    # The menus lead here, and without ratings only members are ranked.
    if not RATINGS.is_on:
        return redirect("member_ranking")
    return _ranking(request, "work", rankings.works())


@require_safe
def members(request: HttpRequest) -> HttpResponse:
    return _ranking(request, "member", rankings.members())


@require_safe
def members_as(request: HttpRequest, scored: Scored) -> HttpResponse:
    return _ranking(request, scored.value, rankings.rank_members_as(scored))


def _ranking(request: HttpRequest, ranked: str, rows: QuerySet[Any]) -> HttpResponse:
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    places = list(enumerate(page, page.start_index()))
    context: dict[str, object] = {"ranked": ranked, "page": page, "rows": places}
    if not page and ranked in (Scored.REVIEWER, Scored.AUTHOR):
        context["is_never_scored"] = configuration.quality_backend().scores_only_works
    return render(request, "reputation/rankings.html", context)
