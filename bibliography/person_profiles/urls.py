from django.urls import path

from bibliography.person_profiles import views

urlpatterns = [
    path("authors/<int:pk>/edit/", views.edit, name="edit_author"),
    path("authors/<int:pk>/respell/", views.respell, name="respell_author"),
]
