"""The index of authors, and each one's page."""

from django.core.paginator import Paginator
from django.db.models import Count, F, Max, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from bibliography import labels, people
from bibliography.metadata import schema_org
from bibliography.models import Citation, Person
from bibliography.panels import AUTHOR_PANELS, AuthorPage
from bibliography.search.folding import fold_name
from bibliography.translations.titles import add_translated_titles

NAMES_PER_PAGE = 90
WORKS_PER_PAGE = 25
COLLEAGUES = 10


def index(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    letter = fold_name(request.GET.get("letter", "")[:1])
    listed = people.directory(query, letter)
    page = Paginator(listed, NAMES_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "people": people.add_work_counts(page),
        "query": query,
        "letter": letter,
    }
    return render(request, "bibliography/authors.html", context)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk)
    roles = dict(person.credits.values_list("role").annotate(Count("citation", distinct=True)))
    if not roles:
        raise Http404
    work_ids = person.credits.values("citation")
    works = Citation.objects.filter(pk__in=work_ids)
    newest_first = works.order_by(F("year").desc(nulls_last=True), "-month_day", "sort_title", "pk")
    colleagues = (
        Person.objects.filter(credits__citation__in=work_ids)
        .exclude(pk=pk)
        .annotate(work_count=Count("credits__citation", distinct=True))
        .order_by("-work_count", "key")
    )
    page = Paginator(newest_first, WORKS_PER_PAGE).get_page(request.GET.get("page"))
    add_translated_titles(page)
    context = {
        "person": person,
        "page": page,
        "years": works.aggregate(first=Min("year"), last=Max("year")),
        "roles": [(label, roles[role]) for role, label in labels.ROLES.items() if role in roles],
        "colleagues": list(colleagues[:COLLEAGUES]),
        "json_ld": schema_org.person_block(person),
        **AUTHOR_PANELS.gather(AuthorPage(request.user, person)),
    }
    return render(request, "bibliography/author.html", context)
