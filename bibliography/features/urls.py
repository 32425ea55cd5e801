from django.urls import path

from bibliography.features.forms import FeaturesForm
from moderation.site.views import settings_page

urlpatterns = [
    path("manage/features/", settings_page, {"form_class": FeaturesForm}, name="manage_features")
]
