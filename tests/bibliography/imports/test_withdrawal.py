import json

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.management import CommandError
from pytest_django.asserts import assertContains

from bibliography.formats import Source
from bibliography.imports import uploads, withdrawal
from bibliography.models import Citation, Credit, Upload
from bibliography.models.uploads import Stage
from escrutinio.jobs import run_due
from escrutinio.models import Job
from moderation import ledger
from moderation.errors import Conflict, NotAllowed
from moderation.ledger.batches import CHUNK
from moderation.log import services as log
from moderation.models import Action, Batch, LogEntry, State
from tests.queries import queries_for

from .samples import books, import_files, output_of

pytestmark = pytest.mark.django_db


def imported(member, count):
    upload = uploads.receive(member, [Source("mine.bib", books(count).encode())])
    uploads.confirm(upload)
    upload.refresh_from_db()
    return upload


def states(batch):
    return list(batch.contributions.order_by("pk").values_list("state", flat=True))


@pytest.fixture
def upload(user, moderator):
    """Its records are approved, rejected and pending, in that order."""
    made = imported(user, 3)
    first, second, _ = made.batch.contributions.order_by("pk")
    ledger.vote(moderator, first, approves=True)
    ledger.vote(moderator, second, approves=False, reason="No such book.")
    return made


def test_its_author_withdraws_what_is_pending_after_confirming(client_for, user, upload):
    browser, url = client_for(user), f"/imports/{upload.batch_id}/withdraw/"
    assertContains(browser.get(upload.get_absolute_url()), url)
    assertContains(browser.get(url), "Withdraw 1 record")
    assert states(upload.batch)[-1] == State.PENDING
    assertContains(browser.post(url, follow=True), "The import was withdrawn.")
    assert states(upload.batch) == [State.APPROVED, State.REJECTED, State.WITHDRAWN]
    assertContains(browser.post(url), "Nothing in this import is left")
    assertContains(browser.get(upload.get_absolute_url()), "1 record has since been withdrawn")


def test_a_moderator_withdraws_published_work_too_and_points_follow(moderator, upload):
    Job.objects.all().delete()
    assert withdrawal.withdraw(moderator, upload.batch, reason="Wrong file.") == 2
    assert states(upload.batch) == [State.WITHDRAWN, State.REJECTED, State.WITHDRAWN]
    assert not Citation.objects.public().exists()
    assert not Credit.objects.exists()
    line = LogEntry.objects.get(action=Action.WITHDRAWN)
    assert (line.actor, line.reason, line.details["count"]) == (moderator, "Wrong file.", 2)
    assert Job.objects.filter(task__contains="recompute").exists()


def test_hidden_work_does_not_return_once_withdrawn(moderator, upload):
    ledger.hide(moderator, upload.batch.contributions.all(), cause="ban:1", reason="Spam.")
    withdrawal.withdraw(moderator, upload.batch)
    ledger.restore(moderator, cause="ban:1")
    assert states(upload.batch) == [State.WITHDRAWN, State.REJECTED, State.WITHDRAWN]


def test_nobody_else_may_withdraw_it(collaborator, upload):
    with pytest.raises(NotAllowed):
        withdrawal.withdraw(collaborator, upload.batch)
    ledger.withdraw_chunk(collaborator, upload.batch)
    assert State.WITHDRAWN not in states(upload.batch)


def test_a_running_import_must_finish_first(user, upload):
    Upload.objects.update(stage=Stage.IMPORTING)
    with pytest.raises(Conflict, match="still running"):
        withdrawal.start(user, upload.batch)


def test_a_job_finishes_a_large_withdrawal_that_is_one_line_in_the_log(moderator, tmp_path):
    path = tmp_path / "many.bib"
    path.write_text(books(CHUNK + 1))
    batch = Batch.objects.get(pk=import_files(path)["batch"])
    assert not withdrawal.start(moderator, batch)
    assert Citation.objects.public().count() == 1
    run_due()
    assert set(states(batch)) == {State.WITHDRAWN}
    assert LogEntry.objects.get(action=Action.WITHDRAWN).details["count"] == CHUNK + 1


def test_the_log_lists_a_moderators_withdrawal_and_not_an_authors(upload, user, moderator):
    def listed(visitor):
        return log.read(visitor, action=Action.WITHDRAWN).lines

    withdrawal.start(user, upload.batch)
    assert listed(moderator) == []
    withdrawal.start(moderator, upload.batch)
    [public], [full] = listed(AnonymousUser()), listed(moderator)
    assert (public.actor.text, public.note) == (str(moderator), "1 contribution in all.")
    assert public.subjects == []
    assert [subject.text for subject in full.subjects] == ["mine.bib"]


def test_the_operator_withdraws_by_number_and_can_import_again(tmp_path):
    path = tmp_path / "two.bib"
    path.write_text(books(2))
    number = import_files(path)["batch"]
    result = json.loads(output_of("withdraw_import", number, "--json"))
    assert result == {"batch": number, "withdrawn": 2}
    with pytest.raises(CommandError, match="Nothing in this import is left"):
        output_of("withdraw_import", number)
    with pytest.raises(CommandError, match="There is no batch"):
        output_of("withdraw_import", 10**30)
    assert import_files(path)["imported"] == Citation.objects.public().count() == 2


def test_the_list_of_imports_makes_a_fixed_number_of_queries(client_for, moderator, upload):
    browser = client_for(moderator)
    assertContains(browser.get("/imports/"), "2 records remain")
    few = queries_for(browser, "/imports/")
    imported(moderator, 5)
    assert queries_for(browser, "/imports/") == few
