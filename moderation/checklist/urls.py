from django.urls import path

from moderation.checklist import views

urlpatterns = [
    path("manage/", views.overview, name="manage"),
    path("manage/steps/<slug:name>/", views.mark, name="mark_step"),
]
