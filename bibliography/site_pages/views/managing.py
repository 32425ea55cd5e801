"""Where owners write and arrange their pages."""

from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import Form
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bibliography.changes import difference
from bibliography.models.site_pages import PageVersion
from bibliography.site_pages import reading, services, standard
from bibliography.site_pages.forms import NewPageForm, PageTextForm, PlacementForm
from bibliography.site_pages.reading import Page
from escrutinio.site_settings import site_settings
from moderation import overwrites
from moderation.errors import Refusal
from moderation.permissions import can_manage_site
from moderation.views.access import MemberRequest, action, back, requires

VERSIONS_PER_PAGE = 10


@requires(can_manage_site)
def index(request: MemberRequest) -> HttpResponse:
    context = {
        "pages": [_about(page) for page in reading.all_pages()],
        "has_unfinished": bool(reading.unfinished()),
    }
    return render(request, "bibliography/site_pages/index.html", context)


@requires(can_manage_site)
def add(request: MemberRequest) -> HttpResponse:
    form = NewPageForm(request.POST if request.method == "POST" else None)
    if form.is_valid() and "preview" not in request.POST:
        try:
            page = services.create(
                request.user, is_draft="draft" in request.POST, **form.cleaned_data
            )
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("The page has been added."))
            return redirect(page.row)
    return _editor(request, "bibliography/site_pages/add.html", form, {})


@requires(can_manage_site)
def edit(request: MemberRequest, slug: str, language: str) -> HttpResponse:
    page = reading.visible_or_404(request.user, slug)
    if language not in site_settings.installed_languages:
        raise Http404
    start = page.written.get(language) or standard.drafts(slug).get(language) or PageVersion()
    form = PageTextForm(request.POST if request.method == "POST" else None, initial=start.texts)
    opened_on = overwrites.opened_on(request, page.stored_texts(language))
    context = _about(page) | {
        "language": language,
        "written": page.written.get(language),
        "text_version": opened_on,
    }
    if form.is_valid() and "preview" not in request.POST:
        given = {**form.cleaned_data, "is_draft": "draft" in request.POST}
        try:
            services.write(request.user, slug, language, **given, version=opened_on)
        except overwrites.NewerText as newer:
            context |= newer.context
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("The page has been saved."))
            return redirect(reverse("site_page", args=[slug], query={"language": language}))
    return _editor(request, "bibliography/site_pages/edit.html", form, context)


@requires(can_manage_site)
def placement(request: MemberRequest, slug: str) -> HttpResponse:
    page = reading.visible_or_404(request.user, slug)
    placed = {"placement": page.row.placement, "position": page.row.position}
    form = PlacementForm(request.POST if request.method == "POST" else None, initial=placed)
    if form.is_valid():
        services.arrange(request.user, slug, **form.cleaned_data)
        messages.success(request, _("The page has been saved."))
        return redirect("manage_pages")
    return _editor(request, "bibliography/site_pages/placement.html", form, _about(page))


@requires(can_manage_site)
def history(request: MemberRequest, slug: str) -> HttpResponse:
    page = reading.visible_or_404(request.user, slug)
    listed = Paginator(reading.history(page), VERSIONS_PER_PAGE).get_page(request.GET.get("page"))
    context = {"listed": listed, "changes": [_change(page, version) for version in listed]}
    return render(request, "bibliography/site_pages/history.html", _about(page) | context)


@action(can_manage_site)
def restore(request: MemberRequest, slug: str, pk: int) -> HttpResponse:
    earlier = get_object_or_404(PageVersion, page__slug=slug, pk=pk)
    services.restore(request.user, earlier, version=request.POST.get("text_version"))
    messages.success(request, _("That version has been restored."))
    return redirect("site_page_history", slug)


@action(can_manage_site)
def publish(request: MemberRequest, slug: str) -> HttpResponse:
    is_published = "unpublish" not in request.POST
    services.arrange(request.user, slug, is_published=is_published)
    hidden = _("Only owners can read the page now.")
    messages.success(request, _("Visitors can read the page now.") if is_published else hidden)
    return back(request, "manage_pages")


@action(can_manage_site)
def remove_language(request: MemberRequest, slug: str, language: str) -> HttpResponse:
    services.remove_language(request.user, slug, language, version=request.POST.get("text_version"))
    messages.success(request, _("The text has been removed. The history can bring it back."))
    return redirect("site_page_history", slug)


@action(can_manage_site)
def remove(request: MemberRequest, slug: str) -> HttpResponse:
    services.remove(request.user, slug)
    messages.success(request, _("The page has been removed."))
    return redirect("manage_pages")


def _about(page: Page) -> dict[str, Any]:
    """Gather a page's title, and each language in which it is or could be written."""
    codes = dict.fromkeys([*dict(site_settings.languages), *page.written])
    return {
        "page": page,
        "shown": page.in_language(get_language()),
        "languages": [(code, page.written.get(code)) for code in codes],
    }


def _editor(
    request: MemberRequest, template: str, form: Form, context: dict[str, Any]
) -> HttpResponse:
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    if "newer" in context:
        status = HTTPStatus.CONFLICT
    if "preview" in request.POST:
        context["preview"] = form.cleaned_data
    return render(request, template, {"form": form, **context}, status=status)


def _change(page: Page, version: PageVersion) -> dict[str, Any]:
    before = reading.version_before(page, version) or PageVersion()
    return {
        "version": version,
        "title": difference(before.title, version.title),
        "text": difference(before.text, version.text),
        "is_in_force": version == page.written.get(version.language),
        "text_version": overwrites.version_of(page.stored_texts(version.language)),
    }
