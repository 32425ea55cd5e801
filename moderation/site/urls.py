from django.urls import path

from moderation.site import setting_forms, views

urlpatterns = [
    path(
        "manage/moderation/",
        views.settings_page,
        {"form_class": setting_forms.ModerationForm},
        name="manage_moderation",
    ),
    path(
        "manage/limits/",
        views.settings_page,
        {"form_class": setting_forms.LimitsForm, "template_name": "moderation/site/limits.html"},
        name="manage_limits",
    ),
    path(
        "manage/languages/",
        views.settings_page,
        {"form_class": setting_forms.LanguagesForm},
        name="manage_languages",
    ),
    path("manage/history/", views.history, name="settings_history"),
    path("manage/history/<int:pk>/revert/", views.revert, name="revert_settings"),
]
