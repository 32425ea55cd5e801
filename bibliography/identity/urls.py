from django.urls import include, path, re_path

from bibliography.identity.forms import FooterForm, IntroductionForm
from bibliography.identity.views import files, managing
from moderation.site.views import settings_page

_TEXTS = {"template_name": "bibliography/identity/texts.html"}
_ACCENT = r"^identity/accent-(?P<digits>[0-9a-f]{6})"

_managing = [
    path("", managing.identity, name="manage_identity"),
    path(
        "introduction/",
        settings_page,
        {"form_class": IntroductionForm, **_TEXTS},
        name="manage_introduction",
    ),
    path("footer/", settings_page, {"form_class": FooterForm, **_TEXTS}, name="manage_footer"),
    path("subjects/", managing.featured_subjects, name="manage_featured_subjects"),
    path("subjects/place/", managing.place_subject, name="place_featured_subject"),
    path("editors/", managing.editors_page, name="manage_editors"),
    path("editors/<int:pk>/", managing.editors_page, name="edit_editor"),
    path("editors/<int:pk>/move/", managing.move_editor, name="move_editor"),
    path("editors/<int:pk>/remove/", managing.remove_editor, name="remove_editor"),
]

urlpatterns = [
    path("manage/identity/", include(_managing)),
    path("favicon.ico", files.favicon, name="favicon"),
    path("identity/logo-<slug:digest>.png", files.logo, name="site_logo"),
    path("identity/icon-<slug:digest>.png", files.icon, name="site_icon"),
    re_path(rf"{_ACCENT}\.css$", files.accent_stylesheet, name="accent_stylesheet"),
    re_path(rf"{_ACCENT}\.png$", files.accent_icon, name="accent_icon"),
]
