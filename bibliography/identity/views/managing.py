from http import HTTPStatus

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from bibliography import subject_tree
from bibliography.identity import colours, editors, services
from bibliography.identity.forms import EditorForm, FeaturedSubjectForm, IdentityForm, PositionForm
from bibliography.models import Editor
from bibliography.subjects.picker import matching
from escrutinio.environment import MAX_FEATURED_SUBJECTS
from escrutinio.site_settings import site_settings
from moderation.errors import NotAllowed, Refusal
from moderation.forms import clean_or_refuse
from moderation.permissions import can_manage_site
from moderation.site.views import settings_page
from moderation.views.access import MemberRequest, action, is_htmx, requires


def identity(request: MemberRequest) -> HttpResponseBase:
    accent = site_settings.accent
    context = {"accent": accent, "palette": colours.palette(accent) if accent else None}
    return settings_page(request, IdentityForm, "bibliography/identity/identity.html", context)


@requires(can_manage_site)
@vary_on_headers("HX-Request")
def featured_subjects(request: MemberRequest) -> HttpResponse:
    tree = subject_tree.current()
    featured = services.featured_subjects(tree)
    context = matching.offer(tree, request.GET.get("q", "")) | {
        "featured": {subject.pk: tree.full_label(subject.pk) for subject in featured},
        "has_subjects": bool(len(tree)),
        "limit": MAX_FEATURED_SUBJECTS,
    }
    template = "_subject_choices" if is_htmx(request) else "subjects"
    return render(request, f"bibliography/identity/{template}.html", context)


@action(can_manage_site)
def place_subject(request: MemberRequest) -> HttpResponse:
    services.place_subject(request.user, **clean_or_refuse(FeaturedSubjectForm(request.POST)))
    messages.success(request, _("Saved."))
    return redirect("manage_featured_subjects")


@requires(can_manage_site)
def editors_page(request: MemberRequest, pk: int | None = None) -> HttpResponse:
    """List the editors above a form that adds one, or show the form for one of them."""
    editor = None if pk is None else get_object_or_404(editors.listed(), pk=pk)
    initial = {"username": editor.member.username} if editor and editor.member else {}
    data = request.POST if request.method == "POST" else None
    form = EditorForm(data, instance=editor, initial=initial)
    if form.is_valid():
        try:
            editors.save(request.user, editor, **form.cleaned_data)
        except NotAllowed:
            raise
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Saved."))
            return redirect("manage_editors")
    context = {"form": form, "editor": editor, "editors": [] if editor else list(editors.listed())}
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    return render(request, "bibliography/identity/editors.html", context, status=status)


@action(can_manage_site)
def move_editor(request: MemberRequest, pk: int) -> HttpResponse:
    position = clean_or_refuse(PositionForm(request.POST))["position"]
    editors.move(request.user, get_object_or_404(Editor, pk=pk), position)
    messages.success(request, _("Saved."))
    return redirect("manage_editors")


@action(can_manage_site)
def remove_editor(request: MemberRequest, pk: int) -> HttpResponse:
    editors.remove(request.user, get_object_or_404(Editor, pk=pk))
    messages.success(request, _("An editor was removed from the home page."))
    return redirect("manage_editors")
