from django.urls import path

from bibliography.likely_people import views

urlpatterns = [
    path("likely-people/", views.index, name="likely_people"),
    path("likely-people/dismissed/", views.dismissed, name="dismissed_people"),
    path("likely-people/scan/", views.scan, name="scan_likely_people"),
    path("likely-people/<int:pk>/dismiss/", views.dismiss, name="dismiss_likely_people"),
    path("likely-people/<int:pk>/restore/", views.restore, name="restore_likely_people"),
]
