from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from bibliography.worklists import lists


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    context = {"gaps": [(each, each.count()) for each in lists.gaps()]}
    return render(request, "bibliography/worklists/index.html", context)
