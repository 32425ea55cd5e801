from django.urls import path, re_path

from bibliography.feeds import views
from escrutinio.switches import GROUPS
from moderation.addresses import MEMBER

urlpatterns = [
    path("search/feed/", views.search, name="search_feed"),
    path("subjects/<int:pk>/feed/", views.subject, name="subject_feed"),
    path("tags/<int:pk>/feed/", views.tag, name="tag_feed"),
    path("authors/<int:pk>/feed/", views.author, name="author_feed"),
    *GROUPS.routes(path("groups/<uuid:pk>/feed/", views.group, name="group_feed")),
    re_path(f"{MEMBER}feed/$", views.member, name="member_feed"),
    path("log/feed/", views.log, name="log_feed"),
]
