from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from bibliography.labels import language_label
from bibliography.revisions import suggestions
from bibliography.search.criteria import Criteria, ids_in
from bibliography.search.service import PAGE_SIZE, search
from bibliography.worklists import languages, lists, tasks
from moderation.errors import Refusal
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, action, back, requires

SAMPLE_TITLES = 3


# Which works are dated in the future depends on the clock.
@never_cache
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    context = {
        "total": len(search(Criteria())),
        "gaps": [(each, each.count()) for each in lists.of_gaps()],
        "faults": [(each, each.count()) for each in lists.of_faults()],
        "is_finding_faults": tasks.is_finding_faults(),
    }
    return render(request, "bibliography/worklists/index.html", context)


@never_cache
@require_safe
def worklist(request: HttpRequest, name: str) -> HttpResponse:
    if not (found := lists.named(name)):
        raise Http404
    page = Paginator(found.works(), PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [(work, found.problems(work.record)) for work in page]
    corrected = suggestions.awaited_by(request.user, [work.pk for work in page])
    context = {"worklist": found, "page": page, "rows": rows, "corrected": corrected}
    return render(request, "bibliography/worklists/worklist.html", context)


@requires(can_moderate)
@require_safe
def detected_languages(request: MemberRequest) -> HttpResponse:
    waiting = tasks.request_detection()
    groups = [] if waiting else languages.groups()
    context = {
        "waiting": waiting,
        "rows": [(each, languages.offered_in([each.code])[:SAMPLE_TITLES]) for each in groups],
        "offered": sum(each.offered for each in groups),
        "lacking": len(search(Criteria().choosing("missing", ["language"]))),
    }
    return render(request, "bibliography/worklists/languages.html", context)


@requires(can_moderate)
@require_safe
def detected_language(request: MemberRequest, code: str) -> HttpResponse:
    paginator = Paginator(languages.works_in(code), languages.MAX_AT_ONCE)
    context = {
        "code": code,
        "label": language_label(code),
        "page": paginator.get_page(request.GET.get("page")),
    }
    return render(request, "bibliography/worklists/language.html", context)


@action(can_moderate)
def leave_out(request: MemberRequest, code: str) -> HttpResponse:
    shown, ticked = ids_in(request.POST.getlist("shown")), ids_in(request.POST.getlist("work"))
    if max(len(shown), len(ticked)) > languages.MAX_AT_ONCE:
        message = _("Leave out at most %(limit)d works at a time.")
        raise Refusal(message % {"limit": languages.MAX_AT_ONCE})
    languages.choose(request.user, code, leave_out=ticked, take_back={*shown} - {*ticked})
    messages.success(request, _("Saved. The ticked works are left out."))
    return back(request, "detected_languages")


@action(can_moderate)
def fill_languages(request: MemberRequest) -> HttpResponse:
    return redirect(languages.prepare(request.user, request.POST.getlist("language")))
