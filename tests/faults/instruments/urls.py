"""The site's routes, and two that spare the tests a new process for each use."""

from io import StringIO

from django.core.management import CommandError, call_command
from django.http import HttpResponse
from django.urls import path

from escrutinio import urls
from escrutinio.jobs import enqueue
from escrutinio.urls import handler400, handler404, handler500  # noqa: F401
from moderation.tasks import send_digests


def check_integrity(request):
    output = StringIO()
    try:
        call_command("check_integrity", stdout=output)
    except CommandError:
        return HttpResponse(output.getvalue(), status=409)
    return HttpResponse(output.getvalue())


def queue_digests(request):
    enqueue(send_digests)
    return HttpResponse()


urlpatterns = [
    path("test/integrity", check_integrity),
    path("test/digests", queue_digests),
    *urls.urlpatterns,
]
