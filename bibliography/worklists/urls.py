from django.urls import path

from bibliography.worklists import views

urlpatterns = [
    path("worklists/", views.index, name="worklists"),
]
