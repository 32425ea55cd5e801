from django.urls import include, path

from bibliography.site_pages.forms import LicenceForm
from bibliography.site_pages.views import managing, public
from moderation.site.views import settings_page

_LICENCE = {
    "form_class": LicenceForm,
    "template_name": "bibliography/site_pages/choose_licence.html",
}
_of_one_page = [
    path("", managing.placement, name="place_site_page"),
    path("publish/", managing.publish, name="publish_site_page"),
    path("remove/", managing.remove, name="remove_site_page"),
    path("history/", managing.history, name="site_page_history"),
    path("history/<int:pk>/restore/", managing.restore, name="restore_site_page"),
    path("text/<slug:language>/", managing.edit, name="edit_site_page"),
    path("text/<slug:language>/remove/", managing.remove_language, name="remove_site_page_text"),
]

urlpatterns = [
    path("pages/<slug:slug>/", public.page, name="site_page"),
    path("licence/", public.licence, name="licence"),
    path("manage/licence/", settings_page, _LICENCE, name="manage_licence"),
    path("manage/pages/", managing.index, name="manage_pages"),
    # No page's address has an underscore.
    path("manage/pages/_new/", managing.add, name="add_site_page"),
    path("manage/pages/<slug:slug>/", include(_of_one_page)),
]
