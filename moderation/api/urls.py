from django.urls import path, re_path

from moderation.addresses import MEMBER
from moderation.api import me, people, settings, status

urlpatterns = [
    path("me/", me.Me.as_view(), name="me"),
    path("me/data/", me.MyData.as_view(), name="my_data"),
    path("members/", people.Members.as_view(), name="members"),
    re_path(f"{MEMBER}role/$", people.Appointment.as_view(), name="appoint"),
    path("invitations/", people.SiteInvitations.as_view(), name="site_invitations"),
    path("invitations/<int:pk>/", people.SiteInvitation.as_view(), name="site_invitation"),
    path("invitations/<int:pk>/send/", people.SendAgain.as_view(), name="send_invitation_again"),
    path("site/checklist/", status.Checklist.as_view(), name="checklist"),
    path("site/checklist/<slug:name>/", status.ChecklistStep.as_view(), name="checklist_step"),
    path("site/status/", status.SiteStatus.as_view(), name="status"),
    path("site/failed-jobs/", status.FailedJobs.as_view(), name="failed_jobs"),
    path("site/failed-jobs/<int:pk>/", status.FailedJob.as_view(), name="failed_job"),
    path("site/failed-jobs/<int:pk>/retry/", status.JobRetry.as_view(), name="retry_job"),
    path("site/test-mail/", status.MailTest.as_view(), name="test_mail"),
    path("site/backups/", status.Backups.as_view(), name="backups"),
    path("site/backups/<int:pk>/", status.KeptBackup.as_view(), name="backup"),
    path("site/settings/", settings.Settings.as_view(), name="site_settings"),
    path("site/settings/changes/", settings.Changes.as_view(), name="settings_changes"),
    path(
        "site/settings/changes/<int:pk>/revert/",
        settings.Revert.as_view(),
        name="revert_settings",
    ),
]
