from django.urls import path, re_path

from moderation.addresses import MEMBER
from moderation.api.deciding import (
    appeals,
    bans,
    batches,
    bulk,
    contributions,
    dashboard,
    evaluations,
    held,
    log,
    notifications,
    queue,
    reports,
    votes,
)

ONE = "contributions/<int:pk>/"
IMPORT = "queue/imports/<int:pk>/"

urlpatterns = [
    path("contributions/", contributions.Mine.as_view(), name="my_contributions"),
    path(ONE, contributions.Detail.as_view(), name="contribution"),
    path(f"{ONE}withdraw/", contributions.Withdrawal.as_view(), name="withdraw"),
    path(f"{ONE}evaluation/", evaluations.Evaluation.as_view(), name="evaluation"),
    path(f"{ONE}vote/", votes.Vote.as_view(), name="vote"),
    path(f"{ONE}undo/", votes.Undo.as_view(), name="undo"),
    path(f"{ONE}report/", reports.OnContribution.as_view(), name="report"),
    path(f"{ONE}restore/", reports.Restore.as_view(), name="restore"),
    path(f"{ONE}appeal/", appeals.OnContribution.as_view(), name="appeal"),
    path("queue/", queue.Queue.as_view(), name="queue"),
    path("queue/reasons/", queue.Reasons.as_view(), name="canned_reasons"),
    path("queue/preferences/", queue.Preferences.as_view(), name="queue_preferences"),
    path("queue/vote/", bulk.Votes.as_view(), name="vote_on_many"),
    path("queue/undo/", bulk.Undo.as_view(), name="undo_many"),
    path(IMPORT, batches.Summary.as_view(), name="queue_batch"),
    path(f"{IMPORT}records/", batches.Records.as_view(), name="queue_batch_records"),
    path(f"{IMPORT}vote/", batches.Votes.as_view(), name="vote_on_batch"),
    path("hidden/", reports.Hidden.as_view(), name="hidden"),
    re_path(f"{MEMBER}report/$", reports.OnMember.as_view(), name="report_member"),
    re_path(f"{MEMBER}ban/$", bans.Impose.as_view(), name="ban"),
    path("bans/", bans.InForce.as_view(), name="bans"),
    path("bans/<int:pk>/lift/", bans.Lift.as_view(), name="lift_ban"),
    path("bans/<int:pk>/appeal/", appeals.OnBan.as_view(), name="appeal_ban"),
    path("appeals/", appeals.Waiting.as_view(), name="appeals"),
    path("appeals/mine/", appeals.Mine.as_view(), name="my_appeals"),
    path("appeals/<int:pk>/decide/", appeals.Hearing.as_view(), name="decide_appeal"),
    path("held-texts/", held.Waiting.as_view(), name="held"),
    path("held-texts/<int:pk>/decide/", held.Decision.as_view(), name="decide_held"),
    path("takedowns/", held.Takedowns.as_view(), name="takedowns"),
    path("takedowns/<int:pk>/", held.Lift.as_view(), name="lift_takedown"),
    path("log/", log.Log.as_view(), name="log"),
    path("dashboard/", dashboard.Dashboard.as_view(), name="dashboard"),
    path("notifications/", notifications.Inbox.as_view(), name="notifications"),
    path("notifications/read/", notifications.ReadAll.as_view(), name="mark_all_read"),
    path("notifications/<int:pk>/read/", notifications.ReadOne.as_view(), name="mark_read"),
]
