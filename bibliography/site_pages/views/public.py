"""The owners' pages and the licence, as visitors read them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from bibliography.site_pages import reading
from escrutinio.site_settings import site_settings
from moderation.permissions import can_manage_site


@require_safe
def page(request: HttpRequest, slug: str) -> HttpResponse:
    found = reading.visible_or_404(request.user, slug)
    offered = [code for code in dict(site_settings.languages) if code in found.texts]
    asked = request.GET.get("language", "")
    wanted = asked if asked in offered else get_language()
    shown = found.in_language(wanted)
    context = {
        "page": found,
        "shown": shown,
        "is_fallback": shown.language != wanted,
        "other_languages": [code for code in offered if code != shown.language],
        "can_edit": can_manage_site(request.user),
    }
    return render(request, "bibliography/site_pages/page.html", context)


@require_safe
def licence(request: HttpRequest) -> HttpResponse:
    context = {"can_edit": can_manage_site(request.user)}
    return render(request, "bibliography/site_pages/licence.html", context)
