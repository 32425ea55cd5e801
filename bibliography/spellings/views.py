from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from bibliography.models import DismissedCluster
from bibliography.models.citations import public_in_order
from bibliography.spellings import services
from bibliography.spellings.fields import MAX_LENGTH, Field
from moderation.errors import NotAllowed, Refusal
from moderation.permissions import can_moderate
from moderation.views.access import MemberRequest, action, back, requires

PAGE_SIZE = 20
HEADINGS = {
    Field.CONTAINER: gettext_lazy("Journals and books"),
    Field.PUBLISHER: gettext_lazy("Publishers"),
    Field.PLACE: gettext_lazy("Places"),
    Field.SERIES: gettext_lazy("Series"),
    Field.KEYWORD: gettext_lazy("Keywords"),
}


@requires(can_moderate)
@require_safe
def index(request: MemberRequest) -> HttpResponse:
    spellings = services.Spellings(_field(request))
    query = request.GET.get("q", "")[:MAX_LENGTH].replace("\x00", "").strip()
    matching = spellings.matching(query) if query else []
    context = {
        "field": spellings.field,
        "headings": HEADINGS,
        "query": query,
        "page": Paginator(spellings.clusters(query), PAGE_SIZE).get_page(request.GET.get("page")),
        "matching": matching[: services.MAX_SPELLINGS],
        "has_more": len(matching) > services.MAX_SPELLINGS,
        "is_surveying": spellings.is_surveying,
        "dismissed_count": services.dismissed(spellings.field).count(),
    }
    return render(request, "bibliography/spellings/index.html", context)


@requires(can_moderate)
@require_safe
def works(request: MemberRequest) -> HttpResponse:
    """List the works with exactly one spelling, which no search tells from its other cases."""
    spellings, text = services.Spellings(_field(request)), request.GET.get("spelling", "")
    page = Paginator(spellings.works_with(text), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "field": spellings.field,
        "text": text[:MAX_LENGTH].replace("\x00", ""),
        "page": page,
        "works": public_in_order(list(page)),
        "is_known": spellings.is_known,
    }
    return render(request, "bibliography/spellings/works.html", context)


@action(can_moderate)
def unify(request: MemberRequest) -> HttpResponse:
    field, ticked = _field(request), request.POST.getlist("ticked")
    chosen, typed = request.POST.get("chosen", ""), request.POST.get("typed", "").strip()
    try:
        return redirect(services.unify(request.user, field, ticked, typed or chosen))
    except NotAllowed:
        raise
    except Refusal as refusal:
        context = {
            "field": field,
            "spellings": services.Spellings(field)
            .together(request.POST.getlist("shown"))
            .spellings,
            "ticked": ticked,
            "chosen": chosen,
            "typed": typed.replace("\x00", ""),
            "error": str(refusal),
        }
        return render(request, "bibliography/spellings/refused.html", context)


@action(can_moderate)
def dismiss(request: MemberRequest) -> HttpResponse:
    services.dismiss(request.user, _field(request), request.POST.getlist("shown"))
    message = _("Marked as not the same. They are listed again only if a new spelling joins them.")
    messages.success(request, message)
    return back(request, "spellings")


@requires(can_moderate)
@require_safe
def dismissed(request: MemberRequest) -> HttpResponse:
    field = _field(request)
    page = Paginator(services.dismissed(field), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"field": field, "headings": HEADINGS, "page": page}
    return render(request, "bibliography/spellings/dismissed.html", context)


@action(can_moderate)
def restore(request: MemberRequest, pk: int) -> HttpResponse:
    services.restore(request.user, DismissedCluster(pk=pk))
    messages.success(request, _("The spellings are no longer marked as different."))
    return back(request, "dismissed_spellings")


def _field(request: HttpRequest) -> Field:
    try:
        return Field(request.GET.get("field", Field.CONTAINER))
    except ValueError as error:
        raise Http404 from error
