from typing import Any

from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.timezone import localtime
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from escrutinio.jobs import failures
from escrutinio.models import FailedJob
from escrutinio.models.site import ONLY_ROW, SiteProfile

# The admin's own form would skip allauth's rate limits and email confirmation.
admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]


@admin.register(SiteProfile)
class SiteProfileAdmin(admin.ModelAdmin):
    """The admin's page for the site's profile.

    There is one row, so the list leads straight to it.
    """

    # A setting, which is changed where the change is logged.
    exclude = ["is_blind"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:escrutinio_siteprofile_change", ONLY_ROW)

    def get_object(
        self, request: HttpRequest, object_id: str, from_field: str | None = None
    ) -> SiteProfile:
        return SiteProfile.objects.first() or SiteProfile(pk=ONLY_ROW)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: SiteProfile | None = None) -> bool:
        return False


@admin.register(FailedJob)
class FailedJobAdmin(admin.ModelAdmin):
    actions = ["retry", "dismiss"]
    list_display = ["job", "given_up", "reason"]
    fields = ["arguments", "given_up", "traceback"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[FailedJob]:
        return failures.outstanding()

    @admin.action(description=_("Try the selected jobs again"), permissions=["retry"])
    def retry(self, request: HttpRequest, jobs: QuerySet[FailedJob]) -> None:
        count = failures.retry(job.pk for job in jobs)
        message = ngettext("%(count)d job is queued.", "%(count)d jobs are queued.", count)
        self.message_user(request, message % {"count": count})

    @admin.action(description=_("Dismiss the selected jobs for good"), permissions=["retry"])
    def dismiss(self, request: HttpRequest, jobs: QuerySet[FailedJob]) -> None:
        count = failures.dismiss(job.pk for job in jobs)
        message = ngettext("%(count)d job is dismissed.", "%(count)d jobs are dismissed.", count)
        self.message_user(request, message % {"count": count})

    @admin.display(description=_("job"), ordering="task")
    def job(self, job: FailedJob) -> str:
        return str(job)

    @admin.display(description=_("arguments"))
    def arguments(self, job: FailedJob) -> str:
        return ", ".join(f"{name}={value!r}" for name, value in job.kwargs.items())

    @admin.display(description=_("given up"), ordering="finished_at")
    def given_up(self, job: FailedJob) -> str:
        return date_format(localtime(job.finished_at), "DATETIME_FORMAT")

    @admin.display(description=_("reason"))
    def reason(self, job: FailedJob) -> str:
        return job.reason

    @admin.display(description=_("traceback"))
    def traceback(self, job: FailedJob) -> str:
        return format_html('<pre dir="ltr">{}</pre>', job.error)

    def has_retry_permission(self, request: HttpRequest) -> bool:
        return super().has_change_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: FailedJob | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: FailedJob | None = None) -> bool:
        return False
