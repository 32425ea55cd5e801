from django.urls import path

from moderation.status import views

urlpatterns = [
    path("manage/status/", views.status, name="site_status"),
    path("manage/status/jobs/retry/", views.retry_jobs, name="retry_jobs"),
    path("manage/status/jobs/<int:pk>/retry/", views.retry_job, name="retry_job"),
    path("manage/status/jobs/<int:pk>/dismiss/", views.dismiss_job, name="dismiss_job"),
    path("manage/status/test-mail/", views.send_test_mail, name="send_test_mail"),
    path("manage/backups/", views.backup_list, name="backups"),
    path("manage/backups/new/", views.back_up_now, name="back_up_now"),
    path("manage/backups/<int:pk>/", views.backup_detail, name="backup"),
    path("manage/backups/<int:pk>/delete/", views.delete_backup, name="delete_backup"),
]
