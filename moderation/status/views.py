from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache

from escrutinio.backup import keeping
from escrutinio.backup.writing import backups_folder
from moderation.errors import Refusal
from moderation.permissions import can_manage_site
from moderation.site.views import settings_page
from moderation.status import backups, jobs, mail
from moderation.status.forms import BackupScheduleForm
from moderation.views.access import MemberRequest, action, back, requires

FAILURES_LISTED = 20


@never_cache
@requires(can_manage_site)
def status(request: MemberRequest) -> HttpResponse:
    context = {
        "jobs": jobs.status(),
        "failures": [jobs.Failure.of(job) for job in jobs.failed()[:FAILURES_LISTED]],
        "mail": mail.status(),
        "backups": backups.status(),
    }
    return render(request, "moderation/status/status.html", context)


@action(can_manage_site)
def retry_job(request: MemberRequest, pk: int) -> HttpResponse:
    jobs.retry(pk)
    return _queued(request, 1)


@action(can_manage_site)
def retry_jobs(request: MemberRequest) -> HttpResponse:
    return _queued(request, jobs.retry_all())


def _queued(request: MemberRequest, count: int) -> HttpResponse:
    message = ngettext("%(count)d job is queued.", "%(count)d jobs are queued.", count)
    messages.success(request, message % {"count": count})
    return redirect("site_status")


@action(can_manage_site)
def dismiss_job(request: MemberRequest, pk: int) -> HttpResponse:
    jobs.dismiss(pk)
    messages.success(request, _("The job is dismissed."))
    return redirect("site_status")


@action(can_manage_site)
def send_test_mail(request: MemberRequest) -> HttpResponse:
    test = mail.send_test(request.user)
    messages.add_message(request, messages.SUCCESS if test.is_sent else messages.ERROR, test.detail)
    return redirect("site_status")


@never_cache
@requires(can_manage_site)
def backup_list(request: MemberRequest) -> HttpResponseBase:
    context = {
        "backups": backups.status(),
        "kept": {backup: keeping.is_missing(backup) for backup in keeping.kept()},
        "other_files": len(keeping.other_files()),
        "folder": backups_folder(),
    }
    return settings_page(request, BackupScheduleForm, "moderation/status/backups.html", context)


@action(can_manage_site)
def back_up_now(request: MemberRequest) -> HttpResponse:
    backups.request()
    return back(request, "backups")


@never_cache
@requires(can_manage_site)
@reauthentication_required  # type: ignore[untyped-decorator]
def backup_detail(request: MemberRequest, pk: int) -> HttpResponseBase:
    """Say what a backup holds, and send it on a POST."""
    backup = get_object_or_404(keeping.kept(), pk=pk)
    if request.method != "POST":
        return render(request, "moderation/status/download.html", {"backup": backup})
    try:
        return backups.download(request.user, backup)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("backups")


@action(can_manage_site)
def delete_backup(request: MemberRequest, pk: int) -> HttpResponse:
    backups.delete(request.user, get_object_or_404(keeping.kept(), pk=pk))
    messages.success(request, _("The backup is deleted."))
    return redirect("backups")
