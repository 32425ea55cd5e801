from django.urls import path

from bibliography.worklists import views

urlpatterns = [
    path("worklists/", views.index, name="worklists"),
    path("worklists/<slug:name>/", views.worklist, name="worklist"),
    path("detected-languages/", views.detected_languages, name="detected_languages"),
    path("detected-languages/fill/", views.fill_languages, name="fill_languages"),
    path("detected-languages/<slug:code>/", views.detected_language, name="detected_language"),
    path("detected-languages/<slug:code>/leave-out/", views.leave_out, name="leave_out_language"),
]
