import json

import pytest
from django.contrib.auth.models import Permission
from django.core.management import CommandError, call_command
from django.urls import reverse

from escrutinio.jobs import enqueue, run_due, table
from escrutinio.models import Job, JobState
from tests import factories
from tests.escrutinio.sample_app.tasks import note

pytestmark = pytest.mark.django_db
PAGE = "admin:escrutinio_failedjob_changelist"


@pytest.fixture
def notes(tmp_path):
    return tmp_path / "missing" / "notes"


@pytest.fixture
def failed(notes):
    """Two jobs that were given up because a folder is missing."""
    jobs = [enqueue(note, path=str(notes), text=text) for text in ("<b>one</b>", "two")]
    Job.objects.update(attempts=table.MAX_ATTEMPTS - 1)
    run_due()
    return [job.pk for job in jobs]


def staff(*permissions):
    member = factories.member(is_staff=True)
    member.user_permissions.set(Permission.objects.filter(codename__in=permissions))
    return member


def command(*arguments):
    return json.loads(call_command("failed_jobs", "--json", *map(str, arguments)))


def test_the_command_lists_retries_and_dismisses(failed, notes, client):
    one, two = failed
    assert [job["id"] for job in command()["jobs"]] == [two, one]
    assert "FileNotFoundError" in call_command("failed_jobs")
    assert command("--dismiss", one)["dismissed"] == 1
    assert client.get("/healthz").json()["jobs"]["failed"] == 1
    notes.parent.mkdir()
    assert command("--retry") == {"retried": 1, "dismissed": 0, "jobs": []}
    run_due()
    assert notes.read_text() == "two\n"


def test_a_retried_job_has_all_its_attempts_again(failed):
    command("--retry", failed[0])
    assert run_due() == 1
    assert Job.objects.get(pk=failed[0]).state == JobState.WAITING


def test_an_unknown_id_is_refused_and_nothing_is_retried(failed):
    with pytest.raises(CommandError, match="No failed job has the id 0"):
        command("--retry", failed[0], 0)
    assert run_due() == 0


def test_the_admin_shows_why_and_retries(failed, notes, client_for):
    client = client_for(staff("change_failedjob"))
    assert "FileNotFoundError" in client.get(reverse(PAGE)).text
    detail = client.get(reverse("admin:escrutinio_failedjob_change", args=[failed[0]])).text
    assert "Traceback" in detail
    assert "&lt;b&gt;one" in detail
    notes.parent.mkdir()
    for action, pk in zip(("dismiss", "retry"), failed, strict=True):
        client.post(reverse(PAGE), {"action": action, "_selected_action": pk})
    run_due()
    assert (notes.read_text(), command()["jobs"]) == ("two\n", [])


@pytest.mark.parametrize(("permissions", "status"), [((), 403), (("view_failedjob",), 200)])
def test_other_staff_cannot_retry(failed, client_for, permissions, status):
    form = {"action": "retry", "_selected_action": failed}
    assert client_for(staff(*permissions)).post(reverse(PAGE), form).status_code == status
    assert run_due() == 0
