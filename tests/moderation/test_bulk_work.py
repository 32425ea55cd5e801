"""Bans, lifts, deletions and undoing of more than one transaction should hold."""

import os
import signal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from bibliography import citations
from bibliography.duplicates import likely
from bibliography.imports import withdrawal
from bibliography.models import Citation, Credit
from bibliography.models.likeness import LikenessKey
from bibliography.revisions import suggestions
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from escrutinio import integrity
from escrutinio.jobs import run_due
from escrutinio.models import Job, JobState
from moderation import kinds, ledger
from moderation.accounts.deletion import delete_account
from moderation.bans import services as bans
from moderation.bans import tasks as lifting
from moderation.errors import Conflict
from moderation.ledger import leaving, mass_hiding
from moderation.models import Batch, Notification, State
from moderation.queue import deciding, rounds
from moderation.reports import services as reports
from tests import factories
from tests.escrutinio.conftest import database_url, site  # noqa: F401
from tests.escrutinio.damage import found


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(mass_hiding, "CHUNK", 2)
    monkeypatch.setattr(lifting, "RESTORED_AT_ONCE", 2)
    monkeypatch.setattr(leaving, "CHUNK", 2)


def bring_in(member, count=5, *, approved_by=None, loose=False):
    batch = None if loose else Batch.objects.create(author=member, label="pills.bib")
    records = [
        factories.record(title=f"Miracle Pills {member.pk}x{n}x{count}", author="Sigiloso, Ginés")
        for n in range(count)
    ]
    works = citations.add(member, records, batch=batch)
    if approved_by:
        ledger.vote_on_many(approved_by, [work.contribution for work in works], approves=True)
    return works


def states(member):
    return list(member.contributions.order_by("pk").values_list("state", flat=True))


def finish():
    assert found() == set()
    run_due()
    assert not Job.objects.exclude(error="")
    assert found() == set()


@pytest.mark.usefixtures("small_chunks")
class TestBan:
    def test_it_hides_everywhere_before_any_job_runs(self, user, moderator, client):
        work = bring_in(user, approved_by=moderator)[-1]
        waiting = bring_in(user, 3)[-1]
        author = Credit.objects.first().person
        lists = [
            *(reverse(name) for name in ("home", "search", "search_feed", "api:citations")),
            *(f"{reverse(name)}?q=pills" for name in ("search", "search_feed", "api:citations")),
            *(author.get_absolute_url(), reverse("author_feed", args=[author.pk])),
            work.get_absolute_url(),
        ]

        def showing():
            twins = [citations.draft(each.record) for each in (work, waiting)]
            twins[0].pk, twins[1].pk = 0, -1
            matches = likely.for_citations(twins, moderator)
            pages = ["Miracle" in client.get(url).text for url in lists]
            return {
                *pages,
                *map(bool, matches.values()),
                "Sigiloso" in client.get("/authors/").text,
            }

        assert showing() == {True}
        bans.ban(moderator, user, reason="Spam.")
        assert LikenessKey.objects.exists()
        assert showing() == {False}
        assert set(Citation.objects.values_list("former_sets", flat=True)) == {"type:book ", ""}
        finish()
        assert not LikenessKey.objects.exists()

    def test_both_sides_are_told_while_the_work_comes_back(self, user, moderator, client):
        bring_in(user, approved_by=moderator)
        imposed = bans.ban(moderator, user, reason="Spam.")
        own_page, own_list = user.get_absolute_url(), reverse("my_contributions")

        def told():
            answers = []
            for reader, url in [(moderator, own_page), (user, own_page), (user, own_list)]:
                client.force_login(reader)
                answers.append("is coming back" in client.get(url).text)
            return answers

        assert told() == [False] * 3
        client.force_login(moderator)
        page = client.post(reverse("lift_ban", args=[imposed.pk]), follow=True).text
        assert "The ban is lifted." in page
        assert "work is restored" not in page
        assert told() == [True] * 3
        finish()
        assert told() == [False] * 3

    def test_what_is_restored_before_the_job_runs_stays_indexed(self, user, moderator):
        bring_in(user, approved_by=moderator)
        bring_in(user, 3)
        keys = sorted(LikenessKey.objects.values_list("citation", "key"))
        imposed = bans.ban(moderator, user, reason="Spam.")
        bans.lift(moderator, imposed)
        assert states(user) == ["approved"] * 2 + ["hidden"] * 6
        lifting.finish_lifting(imposed.pk, moderator.pk, "")
        finish()
        assert states(user) == ["approved"] * 5 + ["pending"] * 3
        assert len(search(Criteria(q="pills"))) == 5
        assert sorted(LikenessKey.objects.values_list("citation", "key")) == keys

    def test_a_correction_to_a_hidden_work_is_refused_until_it_is_closed(self, user, moderator):
        work = bring_in(user, approved_by=moderator)[0]
        work.refresh_from_db()
        record = work.record | {"publisher": "Robles"}
        proposal = suggestions.suggest(
            factories.member(), work, record, version=work.version, note="See the spine."
        ).contribution
        bans.ban(moderator, user, reason="Spam.")
        with pytest.raises(Conflict, match="not public"):
            ledger.vote(moderator, proposal, approves=True)
        finish()
        proposal.refresh_from_db()
        assert proposal.is_closed

    def test_a_new_ban_outlasts_the_lifting_of_the_last(self, user, moderator):
        bring_in(user, approved_by=moderator)
        bans.lift(moderator, bans.ban(moderator, user, reason="Spam."))
        again = bans.ban(moderator, user, reason="More spam.")
        finish()
        assert states(user) == ["hidden"] * 5
        bans.lift(moderator, again)
        finish()
        assert states(user) == ["approved"] * 5

    def test_an_import_withdrawn_during_a_lift_stays_withdrawn(self, user, moderator):
        [work, *_] = bring_in(user, approved_by=moderator)
        bans.lift(moderator, bans.ban(moderator, user, reason="Spam."))
        withdrawal.withdraw(moderator, work.contribution.batch)
        finish()
        assert states(user) == ["withdrawn"] * 5

    def test_an_account_deleted_during_a_lift_leaves_nothing_waiting(self, user, moderator):
        bring_in(user, 7)
        bans.lift(moderator, bans.ban(moderator, user, reason="Spam."))
        delete_account(user)
        finish()
        assert states(user) == ["withdrawn"] * 7


@pytest.mark.usefixtures("small_chunks")
class TestDeletion:
    def test_the_account_is_nameless_at_once_and_a_job_withdraws_the_rest(self, user):
        bring_in(user)
        delete_account(user)
        user.refresh_from_db()
        assert (user.is_active, user.email, user.username[:7]) == (False, "", "former-")
        assert sorted(states(user)) == ["pending"] * 3 + ["withdrawn"] * 2
        finish()
        assert states(user) == ["withdrawn"] * 5

    def test_nobody_publishes_what_the_job_has_yet_to_reach(self, user, moderator):
        bring_in(user)
        delete_account(user)
        with pytest.raises(Conflict, match="Withdrawn"):
            ledger.vote(moderator, user.contributions.filter(state="pending")[0], approves=True)
        outcome = deciding.decide(moderator, rounds.of(user.contributions.all()), approves=True)
        assert (outcome.decided, states(user)) == ([], ["withdrawn"] * 5)
        finish()
        assert user.actions.filter(action="withdrawn").count() == 5

    def test_a_decision_undone_meanwhile_can_be_made_again(self, user, moderator):
        [work] = bring_in(user, 1, approved_by=moderator)
        bring_in(user)
        delete_account(user)
        ledger.undo(moderator, work.contribution)
        finish()
        assert ledger.vote(moderator, work.contribution, approves=True).state == State.APPROVED


def test_work_whose_job_has_failed_is_found_and_repaired(small_chunks, user, moderator):
    leaver, spammer = factories.member(), factories.member()
    bring_in(leaver)
    for member in (user, spammer):
        bring_in(member, approved_by=moderator)
        bans.ban(moderator, member, reason="Spam.")
    bans.lift(moderator, user.bans.get())
    delete_account(leaver)
    Job.objects.exclude(task__endswith="recompute").update(state=JobState.FAILED)
    assert found() == {"index-surplus", "lift-unfinished", "deletion-unfinished"}
    integrity.repair()
    finish()
    assert (states(user), states(leaver)) == (["approved"] * 5, ["withdrawn"] * 5)


@pytest.mark.parametrize("loose", [False, True])
def test_no_work_makes_a_query_for_each_record(moderator, loose):
    def queries(count):
        member, counts = factories.member(), []
        bring_in(member, count, approved_by=moderator, loose=loose)
        for work in (
            lambda: bans.lift(moderator, bans.ban(moderator, member, reason="Spam.")),
            lambda: deciding.undo_many(moderator, rounds.of(member.contributions.all())),
            lambda: delete_account(member),
        ):
            with CaptureQueriesContext(connection) as captured:
                work()
            counts.append(len(captured))
        assert states(member) == ["withdrawn"] * count
        return counts

    queries(1)
    assert queries(12) == queries(2)


def test_undoing_many_takes_back_only_the_news_that_is_unread(user, moderator):
    read, _unread = (w.contribution for w in bring_in(user, 2, approved_by=moderator, loose=True))
    Notification.objects.filter(contribution=read).update(read_at=read.submitted_at)
    assert deciding.undo_many(moderator, rounds.of(user.contributions.all())) == 2
    told = Notification.objects.order_by("pk").values_list("event", "contribution")
    assert list(told) == [("approved", read.pk), ("undone", read.pk)]


def test_one_that_cannot_be_undone_does_not_stop_the_others(user, moderator, monkeypatch):
    stubborn = bring_in(user, 3, approved_by=moderator)[1]
    kind = kinds.named("citation")

    def refuse_one(contents, actor):
        if stubborn in contents:
            raise Conflict("Not this one.")
        kind.retract(contents)

    monkeypatch.setattr(type(kind), "undo", staticmethod(refuse_one))
    assert deciding.undo_many(moderator, rounds.of(user.contributions.all())) == 2
    assert states(user) == ["pending", "approved", "pending"]


@pytest.mark.usefixtures("small_chunks")
def test_undoing_a_selection_reaches_what_its_own_ban_hid(user, collaborator, moderator):
    last = bring_in(user)[-1].contribution
    report = reports.report(collaborator, user, "spam").contribution
    decided = ledger.vote_on_many(moderator, [last, report], approves=True).decided
    assert deciding.undo_many(moderator, rounds.of(decided)) == 2
    finish()
    assert states(user) == ["pending"] * 5


KILLED_MIDWAY = """
import os, signal
from moderation.signals import state_changed
from tests.moderation.test_bulk_work import *
lifting.RESTORED_AT_ONCE = leaving.CHUNK = 2
moderator = factories.member("cura", "moderator")
forgiven, leaver = factories.member("forgiven"), factories.member("leaver")
bring_in(forgiven, 7, approved_by=moderator), bring_in(leaver, 7)
bans.lift(moderator, bans.ban(moderator, forgiven, reason="Spam."))
delete_account(leaver)
chunks = []
def die_in_the_second(**kwargs):
    if chunks:
        os.kill(os.getpid(), signal.SIGKILL)
    chunks.append(1)
state_changed.connect(die_in_the_second)
from escrutinio.jobs import execution
for job in Job.objects.filter(task__contains="finish_"):
    connection.close()
    if not os.fork():
        execution.run(job.pk)
        os._exit(0)
    print(os.wait()[1])
state_changed.disconnect(die_in_the_second)
print(states(forgiven).count("approved"), states(leaver).count("withdrawn"), *found())
Job.objects.filter(state="running").update(lease_ends_at="2000-01-01T00:00Z")
execution.table.recover_abandoned()
finish()
print(states(forgiven).count("approved"), states(leaver).count("withdrawn"))
print(LogEntry.objects.filter(action__in=["restored", "withdrawn"]).count())
"""


@pytest.mark.skipif(os.name == "nt", reason="forks")
def test_jobs_killed_midway_keep_what_they_did_and_do_the_rest_once(site):  # noqa: F811
    killed = str(signal.SIGKILL.value)
    lines = site.shell(KILLED_MIDWAY).splitlines()
    assert lines == [killed, killed, "4 4", "7 7", "14"]
