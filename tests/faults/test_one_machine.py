"""`serve` alone, running its own jobs."""

import re
import resource
from contextlib import contextmanager

import pytest

from tests.escrutinio.processes import eventually
from tests.faults.rig import PASSWORD, Rig, family
from tests.faults.services import MailServer
from tests.faults.work import a_recompute, a_vote, an_import, assert_jobs_flow

pytestmark = pytest.mark.once
each_work = pytest.mark.parametrize("work", [an_import, a_vote, a_recompute])


@pytest.fixture(scope="module")
def mail():
    with MailServer() as server:
        yield server


@pytest.fixture(scope="module")
def rig(shared_site, mail):
    rig = Rig(shared_site, EMAIL_URL=f"smtp://127.0.0.1:{mail.port}")
    rig.serve()
    return rig


@contextmanager
def full_disk(rig):
    """No process of the site can write a byte to any file, its log included."""
    if rig.site.env["DATABASE_URL"]:
        pytest.skip("PostgreSQL's disk is not the test's to fill")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    pids = family(rig.server)
    for pid in pids:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        yield
    finally:
        for pid in pids:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)


@each_work
def test_the_server_is_killed(rig, work):
    with work(rig) as gate:
        assert gate.pid in family(rig.server)
        rig.kill_server()
        rig.serve()


@each_work
def test_the_disk_fills(rig, work):
    with work(rig) as gate, full_disk(rig):
        gate.let_the_commit_fail()


def test_with_a_full_disk_people_can_read_and_are_told_that_they_cannot_write(rig):
    rig.contribute()
    rig.settle()
    stored = "SELECT count(*) FROM moderation_contribution"
    before, visitor = rig.value(stored), rig.visitor()
    with full_disk(rig):
        assert visitor.get("/search/?q=adventure").ok
        page, answer = visitor.sign_in(), rig.propose()
    assert (page.status_code, answer.status_code) == (503, 503)
    assert "may not have been saved" in page.text
    assert (answer.json()["code"], answer.headers["Retry-After"]) == ("unavailable", "30")
    assert rig.value(stored) == before
    visitor.sign_in()
    assert visitor.is_signed_in
    assert_jobs_flow(rig)
    rig.assert_whole()


def test_the_mail_server_is_down_and_comes_back(rig, mail):
    newcomer = rig.visitor()
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    assert newcomer.submit(
        "/accounts/signup/", username="ama", email="ama@example.org", **passwords
    )
    assert rig.visitor().submit("/accounts/password/reset/", email="cura@example.org")
    assert rig.approve(rig.contribute()).ok
    rig.visitor().get("/test/digests")
    refused = "SELECT count(*) FROM escrutinio_job WHERE error LIKE '%ConnectionRefused%'"
    eventually(lambda: rig.value(refused) == 3)

    mail.start()
    rig.assert_whole()
    bodies = {message["To"].partition("@")[0]: message.get_content() for message in mail.messages}
    assert (len(mail.messages), set(bodies)) == (3, {"ama", "cura", "sancho"})
    assert "The Adventure" in bodies["sancho"]
    confirm, reset = (re.search(r"/accounts/\S+", bodies[name])[0] for name in ("ama", "cura"))
    newcomer.submit(confirm)
    assert newcomer.is_signed_in
    assert 'name="password1"' in rig.visitor().get(reset).text

    assert rig.value("SELECT count(*) FROM escrutinio_outgoingmail") == 0
    left_behind = str([rig.rows("SELECT * FROM escrutinio_job"), rig.logged()])
    assert "/accounts/confirm-email/[secret]" in left_behind
    for link in (confirm, reset):
        assert link[-20:-1] not in left_behind


def test_the_integrity_check_on_which_these_tests_rely_sees_damage_on_a_running_site(rig):
    assert_jobs_flow(rig)
    rig.settle()
    rig.rows("UPDATE moderation_member SET standing = standing + 1 RETURNING id")
    assert "Members whose points differ" in rig.integrity()
    rig.rows("UPDATE moderation_member SET standing = standing - 1 RETURNING id")
    rig.assert_whole()
