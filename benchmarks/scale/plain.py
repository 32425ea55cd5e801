"""The baseline: the search page that the ORM alone would give, with icontains and GROUP BY."""

from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import include, path

from bibliography.models import Citation
from bibliography.search.service import PAGE_SIZE
from escrutinio.urls import handler400, handler404, handler500  # noqa: F401

FACETS = ("type", "language", "year", "contribution__author_role", "taggings__tag__name")


def search(request: HttpRequest) -> HttpResponse:
    found = Citation.objects.public()
    for word in request.GET.get("q", "").split():
        found = found.filter(
            Q(record__title__icontains=word)
            | Q(record__abstract__icontains=word)
            | Q(sort_author__icontains=word)
        )
    context = {
        "page": Paginator(found.order_by("-year", "-pk"), PAGE_SIZE).get_page(1),
        "facets": [
            found.values_list(facet).annotate(works=Count("pk")).order_by("-works")[:30]
            for facet in FACETS
        ],
    }
    return render(request, "plain.html", context)


urlpatterns = [path("plain/", search), path("", include("escrutinio.urls"))]
