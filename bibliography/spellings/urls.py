from django.urls import path

from bibliography.spellings import views

urlpatterns = [
    path("spellings/", views.index, name="spellings"),
    path("spellings/works/", views.works, name="spelling_works"),
    path("spellings/unify/", views.unify, name="unify_spellings"),
    path("spellings/dismiss/", views.dismiss, name="dismiss_spellings"),
    path("spellings/dismissed/", views.dismissed, name="dismissed_spellings"),
    path("spellings/dismissed/<int:pk>/restore/", views.restore, name="restore_spellings"),
]
