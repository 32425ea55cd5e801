from django.urls import include, path

from moderation.views import contributions, language

urlpatterns = [
    path("language/", language.switch, name="set_language"),
    path("contributions/", contributions.mine, name="my_contributions"),
    path("contributions/<int:pk>/", contributions.detail, name="contribution"),
    path("contributions/<int:pk>/withdraw/", contributions.withdraw, name="withdraw"),
    path("", include("moderation.evaluations.urls")),
    path("", include("moderation.notifications.urls")),
    path("", include("moderation.queue.urls")),
    path("", include("moderation.spam.urls")),
    path("", include("moderation.dashboard.urls")),
    path("", include("moderation.log.urls")),
    path("", include("moderation.appeals.urls")),
    path("", include("moderation.bans.urls")),
    path("", include("moderation.reports.urls")),
    path("", include("moderation.checklist.urls")),
    path("", include("moderation.status.urls")),
    path("", include("moderation.members.urls")),
    path("", include("moderation.invitations.urls")),
    path("", include("moderation.owners.urls")),
    path("", include("moderation.site.urls")),
]
