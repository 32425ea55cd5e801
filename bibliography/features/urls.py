from django.urls import path
from moderation.site.views import settings_page

from bibliography.features.forms import FeaturesForm

urlpatterns = [
    path("manage/features/", settings_page, {"form_class": FeaturesForm}, name="manage_features")
]
