from datetime import timedelta

import pytest
from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from bibliography import citations
from bibliography.bulk_edits import operations as do
from bibliography.bulk_edits import running, services, tasks
from bibliography.formats import ParsedEntry
from bibliography.imports.importer import Importer
from bibliography.imports.options import ImportOptions
from bibliography.merging import works as merging
from bibliography.models import BulkEdit, BulkEditItem, Person, Revision
from bibliography.revisions import suggestions
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from escrutinio import integrity
from escrutinio.jobs import run_due
from escrutinio.models import Job
from moderation import ledger
from moderation.accounts.deletion import delete_account
from moderation.bans import services as bans
from moderation.errors import Conflict, NotAllowed
from moderation.log import services as log
from moderation.models import Contribution, LogEntry, Member
from tests import factories

from .helpers import applied, draft, fresh, skipped, values

pytestmark = pytest.mark.django_db

CUESTA = do.SetField("publisher", "Cuesta")


@pytest.fixture
def works():
    return [factories.citation(publisher="Robles") for _ in range(5)]


@pytest.fixture
def in_chunks(monkeypatch):
    monkeypatch.setattr(running, "CHUNK", 2)
    monkeypatch.setattr(services, "AT_ONCE", 0)


def half_applied(editor, works):
    edit = services.start(editor, services.finish(draft(editor, CUESTA, *works)))
    running.advance(edit.pk, 2)
    assert values("publisher", *works).count("Cuesta") == 2
    return edit


def edit_by_hand(moderator, work, **fields):
    work = fresh(work)
    citations.edit(moderator, work, work.record | fields, version=work.version)


def lines():
    return [line for line in log.read(AnonymousUser()).lines if "Bulk edit" in line.note]


def test_a_preview_counts_and_shows_the_differences_and_changes_nothing(moderator, works):
    preview = services.preview(
        draft(moderator, CUESTA, *works, factories.citation(publisher="Cuesta"))
    )
    assert (preview.counts.matched, preview.counts.planned, preview.counts.unchanged) == (6, 5, 1)
    [row] = preview.differences[0].rows
    assert (row.label, row.old, row.new) == ("Publisher", "Robles", "Cuesta")
    assert not Revision.objects.exists()
    assert lines() == []


def test_a_job_makes_a_revision_on_each_record_and_one_line_each_way(moderator, works, in_chunks):
    edit = services.start(moderator, draft(moderator, CUESTA, *works), "See the colophon.")
    assert values("publisher", *works) == ["Robles"] * 5
    run_due()
    assert values("publisher", *works) == ["Cuesta"] * 5
    services.undo(moderator, edit)
    run_due()
    assert [fresh(work).record for work in works] == [work.record for work in works]
    history = works[0].revisions.order_by("version")
    assert list(history.values_list("cause", "author", "reason", "bulk_edit")) == [
        ("contributed", None, "", None),
        ("bulk_edited", moderator.pk, "See the colophon.", edit.pk),
        ("bulk_undone", moderator.pk, "", edit.pk),
    ]
    assert [line.note for line in lines()] == [
        f"Bulk edit {edit.pk} (Publisher) was undone in 5 works.",
        f"Bulk edit {edit.pk} (Publisher) changed 5 works.",
    ]
    assert LogEntry.objects.exclude(action="published").count() == 2


@pytest.mark.parametrize("by_undo", [False, True])
def test_what_was_edited_merged_or_hidden_in_between_is_skipped(moderator, works, by_undo):
    edit = (applied if by_undo else draft)(moderator, CUESTA, *works)
    edit_by_hand(moderator, works[0], volume="2")
    merging.propose(moderator, kept=fresh(works[4]), duplicate=fresh(works[1]), fills_gaps=False)
    ledger.hide(
        moderator, Contribution.objects.filter(citation=works[2]), cause="report:1", reason="Spam."
    )
    (services.undo if by_undo else services.start)(moderator, edit)
    causes = ["edited", "merged", "not_public"]
    assert skipped(edit, by_undo=by_undo) == dict(zip(works, causes, strict=False))
    left, reached = ("Cuesta", "Robles") if by_undo else ("Robles", "Cuesta")
    assert values("publisher", *works) == [left] * 3 + [reached] * 2


def test_overlapping_edits_are_undone_newest_first_even_at_a_second_try(moderator, works):
    first = applied(moderator, CUESTA, *works)
    second = applied(moderator, do.SetField("volume", "2"), *works[:2])
    assert services.undo(moderator, first).restored == 3
    services.undo(moderator, second)
    assert services.undo(moderator, first).restored == 5
    assert [fresh(work).record for work in works] == [work.record for work in works]
    with pytest.raises(Conflict, match="undone already"):
        services.undo(moderator, first)


def test_a_second_click_does_nothing_and_a_second_moderator_is_told(moderator, works):
    edit = draft(moderator, CUESTA, *works)
    copies = [BulkEdit.objects.get() for _ in range(2)]
    services.start(moderator, edit)
    assert services.start(moderator, copies[0]).changed == 5
    with pytest.raises(Conflict, match="meanwhile"):
        services.start(factories.member(role="moderator"), copies[1])
    with pytest.raises(Conflict, match="meanwhile"):
        services.discard(moderator, copies[1])
    assert (fresh(works[0]).version, len(lines())) == (2, 1)


def test_only_moderators_edit(collaborator, works):
    with pytest.raises(NotAllowed):
        draft(collaborator, CUESTA, *works)
    edit = draft(None, CUESTA, *works)
    for act in (services.start, services.undo, services.stop, services.discard):
        with pytest.raises(NotAllowed):
            act(collaborator, edit)


def test_an_edit_that_is_still_running_can_be_undone(moderator, works, in_chunks):
    edit = half_applied(moderator, works)
    assert services.counts(edit).percent == 40
    services.undo(moderator, edit)
    services.undo(moderator, edit)
    run_due()
    assert [fresh(work).version for work in works] == [3, 3, 1, 1, 1]
    assert values("publisher", *works) == ["Robles"] * 5


def test_a_stopped_edit_can_be_resumed(moderator, works, in_chunks):
    edit = services.stop(moderator, half_applied(moderator, works))
    assert services.finish(edit).changed == 2
    assert services.finish(services.start(moderator, edit)).changed == 5
    assert len(lines()) == 1


@pytest.mark.parametrize(("is_same", "count", "reason"), [(True, 2, "Wrong."), (False, 3, "")])
def test_a_resumed_undo_has_one_line_for_each_moderator(
    moderator, works, in_chunks, is_same, count, reason
):
    edit = services.undo(moderator, services.finish(applied(moderator, CUESTA, *works)), "Wrong.")
    running.advance(edit.pk, 2)
    assert services.stop(moderator, edit).restored == 2
    services.undo(moderator if is_same else factories.member(role="moderator"), edit)
    assert services.finish(edit).restored == 5
    assert (len(lines()), edit.undo_reason) == (count, reason)


@pytest.mark.parametrize("fate", ["banned", "demoted", "deleted"])
def test_an_edit_stops_when_its_editor_loses_the_right(moderator, works, in_chunks, fate):
    editor = factories.member(role="moderator")
    edit = half_applied(editor, works)
    if fate == "banned":
        bans.ban(moderator, editor, reason="Vandalism.")
    elif fate == "deleted":
        delete_account(editor)
    else:
        Member.objects.filter(pk=editor.pk).update(role="user")
    services.finish(edit)
    assert (edit.stage, edit.stop_cause, edit.changed) == ("stopped", "no_right", 2)
    services.finish(services.undo(moderator, edit))
    assert values("publisher", *works) == ["Robles"] * 5


def test_only_old_drafts_are_swept(works):
    old, new = draft(None, CUESTA, works[0]), draft(None, CUESTA, works[1])
    done = applied(None, CUESTA, works[2])
    BulkEdit.objects.exclude(pk=new.pk).update(created_at=timezone.now() - timedelta(days=3))
    tasks.discard_stale_drafts()
    assert (
        set(BulkEdit.objects.all())
        == {item.edit for item in BulkEditItem.objects.all()}
        == {new, done}
    )
    with pytest.raises(Conflict, match="discarded"):
        services.start(None, old)


def test_all_that_follows_a_single_edit_follows(moderator, user):
    work = factories.citation(title="Molinos", by="Nunez, Ana", language="fr")
    record = work.record | {"language": "es"}
    suggestion = suggestions.suggest(user, work, record, version=1, note="It is Spanish.")
    applied(moderator, do.ReplaceInField("title", "Molinos", "Gigantes"), work)
    applied(moderator, do.ReplaceInField("author", "Nunez", "Núñez"), work)
    edit = applied(moderator, do.SetField("language", "es"), work)

    now = fresh(work)
    assert list(search(Criteria(q="gigantes", language=("es",)))) == [work]
    assert (now.contribution.summary, now.contribution.language) == ("Gigantes", "es")
    assert (now.former_sets, now.updated_at > work.updated_at) == ("language:fr ", True)
    assert Person.objects.get().name == "Ana Núñez"
    assert user.contributions.get(pk=suggestion.contribution_id).state == "withdrawn"
    services.undo(moderator, edit)
    assert user.contributions.get().state == "pending"
    assert integrity.problems() == []


def test_a_later_import_takes_a_bulk_edit_for_the_sites_correction(moderator):
    def bring_in(**fields):
        record = factories.record(title="Molinos", publisher="Robles", citation_key="m", **fields)
        entry = ParsedEntry(record, "m.bib", 1)
        Importer(moderator, options=ImportOptions({}, "", True)).run([entry], label="m.bib")

    bring_in()
    [work] = search(Criteria())
    applied(moderator, CUESTA, work)
    bring_in(volume="2")
    assert values("publisher", work) + values("volume", work) == ["Cuesta", "2"]


def test_integrity_finds_and_queues_an_edit_whose_job_is_gone(works, in_chunks):
    edit = half_applied(None, works)
    assert integrity.problems() == []
    Job.objects.all().delete()
    BulkEdit.objects.update(restored=1)
    found = {problem.check for problem in integrity.problems()}
    assert found == {"bulk-edit-unfinished", "bulk-edit-counts"}
    integrity.repair()
    run_due()
    assert services.counts(edit).changed == 5


def test_more_works_in_a_chunk_need_no_more_queries(works, django_assert_max_num_queries):
    applied(None, CUESTA, factories.citation())
    few, many = draft(None, CUESTA, works[0]), draft(None, CUESTA, *works[1:])
    with CaptureQueriesContext(connection) as for_one:
        services.start(None, few)
    with django_assert_max_num_queries(len(for_one)):
        services.start(None, many)


def test_a_work_that_changes_between_its_plan_and_the_lock_is_skipped(
    moderator, works, monkeypatch
):
    edit, lock = draft(None, CUESTA, *works[:2]), running.lock

    def edit_first(edit_id):
        if BulkEdit.objects.get().is_running:
            edit_by_hand(moderator, works[0], volume="2")
        return lock(edit_id)

    monkeypatch.setattr(running, "lock", edit_first)
    assert skipped(services.start(None, edit)) == {works[0]: "edited"}
    assert values("publisher", *works[:2]) == ["Robles", "Cuesta"]


def test_a_chunk_that_another_process_did_meanwhile_is_not_done_again(
    works, in_chunks, monkeypatch
):
    edit, lock = services.start(None, draft(None, CUESTA, *works)), running.lock

    def be_overtaken(edit_id):
        monkeypatch.setattr(running, "lock", lock)
        running.advance(edit_id, 2)
        return lock(edit_id)

    monkeypatch.setattr(running, "lock", be_overtaken)
    counts = services.counts(services.finish(edit))
    assert (edit.changed, counts.changed, counts.skipped) == (5, 5, 0)
