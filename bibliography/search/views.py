from dataclasses import replace

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from bibliography import explanations, exports
from bibliography.citing.views import send_export
from bibliography.models import Citation
from bibliography.search import sidebar, wording
from bibliography.search.criteria import RANKED, Criteria, Match, Sort
from bibliography.search.forms import AdvancedSearchForm
from bibliography.search.query import MAX_QUERY_LENGTH
from bibliography.search.service import PAGE_SIZE, Results, search
from bibliography.search.sidebar import Choice


@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    results = search(Criteria.from_params(request.GET), broad=True)
    criteria = results.criteria
    periods = sidebar.periods(results)
    page = Paginator(results, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "criteria": criteria,
        "max_query_length": MAX_QUERY_LENGTH,
        "page": page,
        "facets": list(sidebar.facet_sections(results)),
        "periods": periods,
        "busiest_period": max((period.count for period in periods), default=0),
        "filters": list(sidebar.active_filters(criteria)),
        "unfiltered_url": Criteria(q=criteria.q, sort=criteria.sort).url(),
        "own_language": sidebar.own_language(results),
        "no_language": sidebar.no_language(results),
        "language_notes": sidebar.language_notes(results),
        "recent_days": sidebar.recent_days(criteria),
        "spelled_out": criteria.with_translations(),
        "sorts": _sorts(criteria),
        **_matching(results, page),
        # What each form must carry along so that submitting it changes only its own fields.
        "kept_by_query": replace(criteria, q="").params(),
        "kept_by_years": replace(criteria, year=(), year_from=None, year_to=None).params(),
        "kept_by_added": replace(criteria, added_from=None, added_to=None).params(),
    }
    explanations.explain(page, results.terms, by_word=results.terms_by_word)
    return render(request, "bibliography/search/page.html", context)


@require_safe
def advanced(request: HttpRequest) -> HttpResponse:
    criteria = Criteria.from_params(request.GET)
    is_sent = any(name.startswith(f"{AdvancedSearchForm.prefix}-") for name in request.GET)
    # A query with syntax would change its meaning in a box for words.
    is_plain = wording.plain_words(criteria.q) == criteria.q.split()
    initial = {"all": criteria.q if is_plain else ""}
    form = AdvancedSearchForm(request.GET if is_sent else None, initial=initial)
    if form.is_valid():
        return redirect(criteria.url(q=form.cleaned_data["q"]))
    context = {
        "form": form,
        "criteria": criteria,
        "filters": list(sidebar.active_filters(criteria)),
        "kept": replace(criteria, q="").params(),
    }
    return render(request, "bibliography/search/advanced.html", context)


@require_safe
def export(request: HttpRequest) -> HttpResponseBase:
    results = search(Criteria.from_params(request.GET))
    return send_export(request, exports.listing_of_search(results), "citations")


def _matching(results: Results, page: "Page[Citation]") -> dict[str, object]:
    """Gather what the page says of how the query was read, and of where close matches begin."""
    criteria, suggestion = results.criteria, results.suggestion
    return {
        "results": results,
        "suggestion": suggestion and Choice(suggestion, criteria.url(q=suggestion)),
        "first_close": max(results.complete_count - page.start_index() + 2, 1),
        "only_complete_url": criteria.url(match=Match.ALL),
        "only_complete_query": criteria.query_string(match=Match.ALL),
        "feed_omits_close": results.close_count and criteria.match != Match.BEST,
        "export_match": results.counted_match if results.close_count else None,
    }


def _sorts(criteria: Criteria) -> list[Choice]:
    return [
        Choice(str(sort.label), criteria.url(sort=sort), is_chosen=sort == criteria.order)
        for sort in Sort
        if sort.is_offered and (criteria.q or sort not in RANKED)
    ]
