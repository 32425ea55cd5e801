from datetime import timedelta

import pytest
from django.core.mail import EmailMessage
from django.core.management import call_command
from django.utils import timezone

from escrutinio import mail
from escrutinio.jobs import failures, run_due
from escrutinio.models import Job, JobState, OutgoingMail
from tests.faults.services import MailServer

pytestmark = pytest.mark.django_db


@pytest.fixture
def server(settings):
    with MailServer() as server:
        settings.EMAIL_BACKEND = "escrutinio.mail.QueueingBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        yield server


def send(to="sancho@example.org"):
    EmailMessage("Señor", "Ínsula: /secret-link/", to=[to], headers={"Auto-Submitted": "x"}).send()
    return Job.objects.latest("pk")


def test_a_message_arrives_whole_and_once_however_often_its_job_runs(server):
    server.start()
    job = send()
    assert server.messages == []
    run_due()
    mail.deliver(**job.kwargs)
    [message] = server.messages
    assert (message["Subject"], message["Auto-Submitted"]) == ("Señor", "x")
    assert message.get_content().strip() == "Ínsula: /secret-link/"


def test_mail_is_tried_for_two_days_and_then_waits_for_the_operator(server):
    job, waited = send(), timedelta(0)
    while run_due():
        job.refresh_from_db()
        waited += job.due_at - timezone.now()
        Job.objects.update(due_at=timezone.now())
    assert job.state == JobState.FAILED
    assert timedelta(hours=40) < waited < timedelta(hours=48)
    assert "secret-link" not in call_command("failed_jobs", "--json")
    server.start()
    failures.retry([job.pk])
    run_due()
    assert len(server.messages) == 1


def test_only_an_address_refused_for_good_is_given_up_at_once(server):
    server.start()
    server.refusals = {"gone@example.org": "550 No such user", "busy@example.org": "450 Later"}
    gone, busy = map(send, server.refusals)
    run_due()
    [failure] = failures.outstanding()
    assert failure.pk == gone.pk
    assert "No such user" in failure.reason
    failures.dismiss([gone.pk, busy.pk])
    assert OutgoingMail.objects.get().job == busy
