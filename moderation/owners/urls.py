from django.urls import path

from moderation.owners import views

urlpatterns = [
    path("manage/members/<int:pk>/make-owner/", views.add, name="add_owner"),
    path("manage/members/<int:pk>/end-ownership/", views.remove, name="remove_owner"),
    path("accounts/recover/<int:pk>/<token>/", views.recover, name="recover_owner"),
]
