from django.urls import path

from bibliography.identifiers import views
from bibliography.identifiers.setting_forms import LookupsForm
from moderation.site.views import settings_page

urlpatterns = [
    path("add/by-identifier/", views.add, name="add_by_identifier"),
    path("manage/look-ups/", settings_page, {"form_class": LookupsForm}, name="manage_lookups"),
]
