from io import BytesIO

import pytest
from django.urls import reverse

from bibliography.reviews import services as reviews
from moderation import integrity, ledger, roles
from moderation.accounts import personal_data
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Contribution, LogEntry, Role
from moderation.reports.services import report, restore
from tests import factories
from tests.reputation.actions import queries_for, recompute, stored


@pytest.fixture
def work(user, moderator):
    made = factories.citation(user, title="Windmills of the Plain")
    made.contribution = ledger.vote(moderator, made.contribution, approves=True)
    return made


@pytest.fixture
def item(work):
    return work.contribution


def state(contribution):
    return Contribution.objects.get(pk=contribution.pk).state


def reports_on(subject, count):
    return [report(factories.member(), subject, "spam").contribution for _ in range(count)]


def test_upholding_hides_and_settles_and_an_undo_reopens_everything(item, user, collaborator):
    first, second = reports_on(item, 2)
    ledger.vote(collaborator, second, approves=True)
    assert [state(each) for each in (item, first, second)] == ["hidden", "approved", "approved"]
    assert first.author.notifications.get().event == "approved"
    ledger.undo(collaborator, second)
    assert [state(each) for each in (item, first, second)] == ["approved", "pending", "pending"]
    told = user.notifications.order_by("pk").values_list("event", flat=True)
    assert list(told) == ["approved", "hidden", "restored"]
    ledger.vote(collaborator, first, approves=True)
    assert state(item) == "hidden"


def test_reports_upheld_in_bulk_ban_once_and_an_undo_lifts_the_ban(user, item, moderator):
    both = reports_on(user, 2)
    ledger.vote_on_many(moderator, both, approves=True)
    assert (user.bans.get().report.contribution, state(item)) == (both[0], "hidden")
    ledger.undo(moderator, both[0])
    user.refresh_from_db()
    assert (user.banned_at, state(item), state(both[1])) == (None, "approved", "pending")


@pytest.mark.parametrize("on_member", [False, True])
def test_earlier_reporters_earn_more_and_a_dismissed_one_nothing(item, user, moderator, on_member):
    made = reports_on(user if on_member else item, 3)
    ledger.vote(moderator, made[0], approves=False, reason="Not yet.")
    ledger.vote(moderator, made[2], approves=True)
    recompute()
    assert [stored(each.author)[1] for each in made] == pytest.approx([0, 1, 0.5], abs=0.001)


def test_reporting_what_was_restored_earns_nothing_more(item, moderator):
    reporter = factories.member()
    for _ in range(2):
        ledger.vote(moderator, report(reporter, item, "spam").contribution, approves=True)
        assert restore(moderator, item).state == "approved"
    recompute()
    assert stored(reporter)[1] == pytest.approx(1, abs=0.001)


def test_a_moderator_hides_at_once_and_only_a_moderator_restores(item, moderator, collaborator):
    report(moderator, item, "wrong", "No such book.")
    assert (state(item), item.concealments.get().reason) == ("hidden", "No such book.")
    with pytest.raises(NotAllowed):
        restore(collaborator, item)
    restore(moderator, item)
    with pytest.raises(Conflict, match="No report hides this"):
        restore(moderator, item)


def test_reports_that_make_no_sense_are_refused(item, user, collaborator):
    report(collaborator, item, "spam")
    for arguments, words in [
        ((collaborator, item, "wrong"), "already reported"),
        ((user, item, "spam"), "Nobody reports themselves"),
        ((user, user, "spam"), "Nobody reports themselves"),
        ((user, collaborator, "rude"), "Choose one of"),
        ((user, collaborator, "spam", "x" * 1001), "at most 1000"),
        ((collaborator, factories.citation(user).contribution, "spam"), "Only what is public"),
    ]:
        with pytest.raises(Refusal, match=words):
            report(*arguments)


def test_a_reporter_cannot_vote_on_another_report_of_the_same_thing(item, collaborator):
    report(collaborator, item, "spam")
    with pytest.raises(NotAllowed, match="You reported this too"):
        ledger.vote(collaborator, reports_on(item, 1)[0], approves=True)


def test_collaborators_cannot_ban_a_moderator_however_recent(user, collaborator, moderator):
    [before] = reports_on(user, 1)
    roles.appoint(user, Role.MODERATOR)
    [after] = reports_on(user, 1)
    assert after.needs_moderator
    for each in (before, after):
        with pytest.raises(NotAllowed, match="Only a moderator"):
            ledger.vote(collaborator, each, approves=True)


def test_a_work_counts_its_open_reports_by_members_in_good_standing(work, item, moderator):
    def count():
        work.refresh_from_db()
        return work.report_count

    made = reports_on(item, 3)
    assert count() == 3
    ledger.vote(moderator, made[0], approves=False, reason="It is sound.")
    report(moderator, made[1].author, "spam")
    assert count() == 1


def test_only_deciders_learn_who_reported(item, user, moderator, client_for):
    reporter = factories.member("informer")
    made = report(reporter, item, "spam", "Secret words.").contribution
    [other] = reports_on(item, 1)
    assert "Secret words" in client_for(moderator).get(other.get_absolute_url()).text
    assert "Secret words" not in client_for(other.author).get(other.get_absolute_url()).text
    ledger.vote(moderator, made, approves=True, reason="As informer says.")
    restore(moderator, item)
    recompute()
    accused, download = client_for(user), BytesIO()
    personal_data.write(user, download)
    assert accused.get(made.get_absolute_url()).status_code == 404
    pages = [reverse("home"), reverse("notifications"), item.get_absolute_url()]
    for text in [download.getvalue().decode(), *(accused.get(url).text for url in pages)]:
        assert "informer" not in text
        assert "Secret words" not in text
    points = accused.get(reporter.get_absolute_url()).text
    assert "Upheld report" in points
    assert "Windmills" not in points
    assert not LogEntry.objects.filter(actor=reporter).exists()


@pytest.mark.parametrize(("route", "upheld"), [("queue", False), ("hidden", True)])
def test_lists_cost_the_same_however_many_reports(work, moderator, client_for, route, upheld):
    def add():
        review = reviews.write(factories.member(role="moderator"), work, "Buy windmills.")
        report(moderator if upheld else factories.member(), review.contribution, "spam")

    client = client_for(moderator)
    add()
    few = queries_for(client, reverse(route))
    add()
    add()
    assert queries_for(client, reverse(route)) == few
    assert client.get(reverse(route)).text.count("<p>Buy windmills.") == 3


def test_withdrawing_does_not_escape_a_report(work, user, moderator):
    review = reviews.write(user, work, "Buy windmills.").contribution
    [made] = reports_on(ledger.vote(moderator, review, approves=True), 1)
    ledger.withdraw(user, review)

    ledger.vote(moderator, made, approves=True)
    assert state(review) == "hidden"
    assert not any(found for _name, _words, found in integrity.concealments())

    ledger.undo(moderator, made)
    assert state(review) == "withdrawn"
