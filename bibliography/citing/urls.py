from django.urls import path

from bibliography.citing import views

urlpatterns = [
    path("citations/<int:pk>/cite/", views.cite, name="cite"),
    path("manage/citation-styles/", views.manage_styles, name="manage_citation_styles"),
]
