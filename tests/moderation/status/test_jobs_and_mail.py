from base64 import b64encode
from datetime import timedelta

import pytest
from django.core.mail import send_mail
from django.urls import reverse
from django.utils import timezone

from escrutinio import tasks
from escrutinio.jobs import enqueue, run_due, schedule, table
from escrutinio.models import Job, JobState
from escrutinio.redaction import without_secrets
from moderation.status import jobs, mail
from tests.faults.services import MailServer

pytestmark = pytest.mark.django_db


@pytest.fixture
def client(client_for, owner):
    return client_for(owner)


@pytest.fixture
def server(settings):
    with MailServer() as server:
        settings.EMAIL_BACKEND = "escrutinio.mail.QueueingBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        yield server


def overdue(minutes):
    return enqueue(tasks.prune_jobs, delay=timedelta(minutes=-minutes))


def failed(error="ValueError: bad"):
    fields = {"state": JobState.FAILED, "finished_at": timezone.now(), "error": error}
    return Job.objects.create(task=tasks.prune_jobs.name, **fields)


def send_test(client):
    [message] = client.post(reverse("send_test_mail"), follow=True).context["messages"]
    return message.level_tag, str(message)


def test_jobs_are_stopped_if_nothing_plans_them_or_nothing_takes_them(client):
    assert jobs.status().pace == "stopped"
    schedule.plan()
    assert "running normally" in client.get(reverse("site_status")).text
    overdue(20)
    page = client.get(reverse("site_status"))
    assert "not being run" in page.text
    assert "20\N{NO-BREAK SPACE}minutes" in page.text
    assert page.context["jobs"].waiting == 1


def test_a_long_wait_behind_a_live_runner_is_not_a_stop():
    schedule.plan()
    overdue(20)
    table.claim(overdue(30).pk)
    assert (jobs.status().pace, jobs.status().running) == ("behind", 1)
    Job.objects.update(lease_ends_at=timezone.now())
    assert (jobs.status().pace, jobs.status().running) == ("stopped", 0)


def test_a_failed_job_is_tried_again_or_dismissed_once(client):
    again, dismissed = failed("Traceback\nValueError: <b>"), failed()
    assert "ValueError: &lt;b&gt;" in client.get(reverse("site_status")).text
    client.post(reverse("retry_job", args=[again.pk]))
    client.post(reverse("dismiss_job", args=[dismissed.pk]))
    assert run_due() == 1
    assert Job.objects.get(state=JobState.DONE) == again
    assert not jobs.failed()
    assert "already been" in client.post(reverse("retry_job", args=[again.pk]), follow=True).text


def test_no_secret_is_shown_in_a_jobs_error(client, settings):
    settings.GOOGLE_TRANSLATE_KEY = "dulcinea"
    failed(f"OSError: redis://:rocinante@cache/0 ?key=dulcinea {settings.SECRET_KEY}")
    [listed] = client.get(reverse("api:failed_jobs")).json()["results"]
    assert listed["reason"] == "OSError: redis://:[secret]@cache/0 ?key=[secret] [secret]"


def test_the_mail_password_is_hidden_as_smtp_sends_it(settings):
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "sancho", "barataria"
    sent = [b64encode(each).decode() for each in (b"barataria", b"\0sancho\0barataria")]
    assert without_secrets(" ".join(["barataria", *sent])) == "[secret] [secret] [secret]"


def test_mail_that_is_only_printed_does_not_pass(client, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    level, words = send_test(client)
    assert (level, words[:16]) == ("error", "No mail was sent")
    assert client.post(reverse("api:test_mail")).json()["is_sent"] is False
    assert mail.tested_at() is None


def test_a_test_that_arrives_holds_until_the_settings_change(client, owner, server, settings):
    server.start()
    assert send_test(client)[0] == "success"
    assert [message["To"] for message in server.messages] == [owner.email]
    assert mail.tested_at()
    settings.EMAIL_HOST_PASSWORD = "another"
    assert mail.tested_at() is None


def test_each_failure_of_a_test_names_its_cause(client, owner, server, settings):
    settings.EMAIL_HOST_PASSWORD = "barataria"
    assert "could not be reached" in send_test(client)[1]
    server.start()
    send_test(client)
    server.refusals[owner.email] = "550 No such box, barataria"
    assert send_test(client) == (
        "error",
        "The test mail was not sent. "
        "The mail server refused your address: 550 No such box, [secret]",
    )
    assert mail.tested_at() is None
    server.refusals[settings.DEFAULT_FROM_EMAIL] = "553 Not yours"
    assert "ESCRUTINIO_FROM_EMAIL: 553 Not yours" in send_test(client)[1]
    settings.EMAIL_USE_TLS = True
    assert "STARTTLS" in send_test(client)[1]
    assert len(server.messages) == 1


def test_mail_that_waits_or_failed_is_counted(client, server):
    for address in ("sancho@example.org", "nobody@example.org"):
        send_mail("Hello", "/secret-link/", None, [address])
    run_due()
    page = client.get(reverse("site_status"))
    assert "Mail is held up" in page.text
    assert "secret-link" not in page.text
    assert (mail.status().waiting, mail.status().failed) == (2, 0)
    server.refusals["nobody@example.org"] = "550 Unknown"
    server.start()
    Job.objects.update(due_at=timezone.now())
    run_due()
    assert (mail.status().waiting, mail.status().failed) == (0, 1)
    assert "Sending a mail" in client.get(reverse("site_status")).text
