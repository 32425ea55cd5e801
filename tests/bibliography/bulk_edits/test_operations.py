import pytest
from django.contrib.auth.models import AnonymousUser

from bibliography.bulk_edits import operations as do
from bibliography.bulk_edits import running, services
from bibliography.field_uses import private
from bibliography.merging import works as merging
from bibliography.models import Revision, Tagging
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from bibliography.site_fields import mapping, private_values
from bibliography.subjects import curation, proposals
from bibliography.tags import services as tags
from escrutinio import integrity
from escrutinio.jobs import run_due
from moderation import ledger
from moderation.bans import services as bans
from moderation.errors import Conflict, Refusal
from moderation.log import services as log
from moderation.models import LogEntry, Notification
from tests import factories
from tests.bibliography.subjects.trees import classified, subject, subjects_of

from .helpers import applied, draft, fresh, skipped, values

pytestmark = pytest.mark.django_db

ANA = {"family": "Ruiz", "given": "Ana"}
LUIS = {"family": "Paz", "given": "Luis"}


@pytest.mark.parametrize(
    ("operation", "field", "value"),
    [
        (do.SetField("Journal", " MKS "), "container-title", "MKS"),
        (do.SetField("year", "1999-05"), "issued", {"date-parts": [[1999, 5]]}),
        (do.SetField("type", "Journal article"), "type", "article-journal"),
        (do.SetField("language", "Spanish"), "language", "es"),
        (do.SetField("language", "pt-BR"), "language", "pt-BR"),
        (do.SetField("editor", "Ruiz, Ana; Paz, Luis"), "editor", [ANA, LUIS]),
        (do.SetField("doi", "https://doi.org/10.1/x"), "DOI", "10.1/x"),
        (do.ClearField("keywords"), "keyword", None),
        (do.ClearField("custom/junk"), "custom", None),
        (do.ReplaceInField("author", "Ruis", "Ruiz"), "author", [ANA, LUIS]),
        (do.ReplaceInField("author", "Ruis, Ana", ""), "author", [LUIS]),
        (do.ReplaceInField("date", "2005", "2006"), "issued", {"date-parts": [[2006]]}),
        (do.UnifySpellings("keyword", ("mon", "Mon."), "Mon"), "keyword", "Mon, monks"),
    ],
    ids=str,
)
def test_a_field_is_changed_as_the_form_would_and_changed_back(operation, field, value):
    work = factories.citation(by=["Ruis, Ana", "Paz, Luis"], keyword="mon, monks, Mon.", junk="x")
    edit = applied(None, operation, work)
    assert values(field, work) == [value]
    again = services.counts(applied(None, operation, work))
    assert (again.changed, again.skipped, again.unchanged) == (0, 0, 1)
    services.undo(None, edit)
    assert fresh(work).record == work.record


@pytest.mark.parametrize(
    ("operation", "message"),
    [
        (do.SetField("colour", "x"), "no field “colour”. Choose from: type, title"),
        (do.SetField("type", "novel"), "no type “novel”"),
        (do.SetField("language", "Elvish"), "not a known language"),
        (do.SetField("date", "2001-02-30"), "no such date"),
        (do.SetField("DOI", "none"), "A DOI looks like"),
        (do.SetField("author", "Ruiz, Ana et al."), "does not end in a name"),
        (do.SetField("title", " "), "clear it instead"),
        (do.SetField("title", "a\x00"), "cannot be stored"),
        (do.SetField("title", "a" * 5001), "5000"),
        (do.SetField("citation-key", "a"), "key of its own"),
        (do.ClearField("type"), "Every work needs"),
        (do.AddSubjects((9,)), "no subject 9"),
        (do.AddTags(()), "at least one tag"),
        (do.AddTags(("?",)), "letter or digit"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_an_operation_that_cannot_be_right_is_refused(operation, message):
    with pytest.raises(Refusal, match=message):
        services.prepare(None, operation, [1])


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        (do.ClearField("title"), "no_title"),
        (do.ReplaceInField("title", "a", "b" * 1000), "invalid"),
        (do.ReplaceInField("type", "book", "novel"), "invalid"),
        (do.ReplaceInField("date", "2005", "2005-02-30"), "invalid"),
    ],
)
def test_a_record_that_would_be_invalid_is_skipped(operation, cause):
    work = factories.citation(title="Abracadabra alakazam", by="Ruiz, Ana")
    assert skipped(applied(None, operation, work)) == {work: cause}
    assert fresh(work).version == 1


def test_each_work_can_have_its_own_value():
    works = [factories.citation() for _ in range(3)]
    applied(None, do.SetEach("language"), *works, values={works[0].pk: "es", works[1].pk: "fr"})
    assert values("language", *works) == ["es", "fr", None]


def test_a_private_value_reaches_no_record_and_no_log(moderator):
    mapping.remember(None, {"shelf": mapping.parse_use("private")})
    run_due()
    works = [factories.citation(shelf="Attic") for _ in range(2)]
    edit = applied(moderator, do.ReplaceInField("shelf", "Attic", "Cellar"), *works)
    assert private.of_works([works[0].pk]) == {works[0].pk: {"custom/shelf": "Cellar"}}
    [row] = services.preview(edit).differences[0].rows
    assert (row.old, row.new) == ("Attic", "Cellar")
    assert not Revision.objects.exists()
    assert "Cellar" not in str([fresh(works[0]).record, *LogEntry.objects.values_list()])
    assert "(A private field) changed 2 works" in log.read(AnonymousUser()).lines[0].note

    private_values.edit(moderator, works[1], {"shelf": "Hall"})
    services.undo(moderator, edit)
    held = private.of_works([work.pk for work in works])
    assert [held[work.pk]["custom/shelf"] for work in works] == ["Attic", "Hall"]
    assert skipped(edit, by_undo=True) == {works[1]: "edited"}


def test_a_draft_for_a_private_field_is_not_applied_once_that_is_public(moderator, monkeypatch):
    mapping.remember(None, {"shelf": mapping.parse_use("private")})
    work = factories.citation()
    waiting, running = (draft(moderator, do.SetField("shelf", "Secret"), work) for _ in range(2))
    monkeypatch.setattr(services, "AT_ONCE", 0)
    services.start(moderator, running)
    mapping.remember(None, {"shelf": mapping.parse_use("public:Shelf")})
    with pytest.raises(Conflict, match="made private or public"):
        services.start(moderator, waiting)
    assert services.finish(running).stop_cause == "field_use"
    assert fresh(work).record == work.record


def test_undoing_added_subjects_leaves_those_that_a_work_had(moderator):
    had, lacked = classified("One", "Mon"), classified("Two", "Khmer")
    edit = applied(moderator, do.AddSubjects((subject("Mon").pk, subject("Khmer").pk)), had, lacked)
    assert search(Criteria()).counts("subject") == {subject("Mon").pk: 2, subject("Khmer").pk: 2}
    assert [each.rows[0].new for each in services.preview(edit).differences] == ["Khmer", "Mon"]
    # It leaves the subjects alone, so it is no obstacle.
    applied(moderator, do.SetField("language", "en"), had, lacked)
    services.undo(moderator, edit)
    assert (subjects_of(had), subjects_of(lacked)) == (["Mon"], ["Khmer"])


@pytest.mark.parametrize(("gone", "kept"), [("Mon", "Talaing"), ("Talaing", "Mon")])
def test_undoing_an_added_subject_spares_one_that_was_merged_with_it(moderator, gone, kept):
    classified("One", "Mon")
    had, lacked = classified("Two", "Talaing"), factories.citation()
    edit = applied(moderator, do.AddSubjects((subject("Mon").pk,)), had, lacked)
    curation.merge(moderator, subject(gone), subject(kept))
    assert services.undo(moderator, edit).restored == 2
    assert (subjects_of(had), subjects_of(lacked)) == ([kept], [])


def test_removing_a_subject_spares_an_approved_proposal(moderator, user):
    given, proposed, mon = classified("One", "Mon"), factories.citation(), subject("Mon")
    ledger.vote(moderator, proposals.propose(user, proposed, mon).contribution, approves=True)
    edit = applied(moderator, do.RemoveSubjects((mon.pk,)), given, proposed)
    assert (subjects_of(given), skipped(edit)) == ([], {proposed: "proposed"})
    curation.remove(moderator, mon)
    assert skipped(services.undo(moderator, edit), by_undo=True) == {given: "subject_gone"}


def test_added_tags_are_nobodys_and_make_one_line_in_the_log(moderator):
    works = [factories.citation() for _ in range(3)]
    tags.add(moderator, works[0], ["Giants"])
    lines = len(log.read(moderator).lines)
    edit = applied(moderator, do.AddTags(("giants",)), *works)
    assert list(search(Criteria()).counts("tag").values()) == [3]
    assert Tagging.objects.filter(contribution__author=None).count() == edit.changed == 2
    services.undo(moderator, edit)
    assert list(search(Criteria(q="giants"))) == [works[0]]
    assert len(log.read(moderator).lines) == lines + 2


def test_removed_tags_come_back_as_they_were_unless_their_giver_has_acted(moderator):
    works, members = [factories.citation() for _ in range(3)], [factories.member() for _ in "abc"]
    given = [
        tags.add(member, work, ["giants"])[0] for member, work in zip(members, works, strict=True)
    ]
    ledger.settle(moderator, [each.contribution for each in given], approves=True)
    told = Notification.objects.count()
    edit = applied(None, do.RemoveTags(("GIANTS",)), *works)
    assert not search(Criteria(q="giants"))
    assert Notification.objects.count() == told

    tags.add(members[1], works[1], ["giants"])
    bans.ban(moderator, members[2], reason="Spam.")
    services.undo(None, edit)
    found = Tagging.objects.order_by("pk").values_list("contribution__state", flat=True)
    assert list(found) == ["approved", "pending", "withdrawn"]
    assert members[0].contributions.get().decided_by == moderator
    assert skipped(edit, by_undo=True) == {works[2]: "tagger_banned"}
    assert integrity.problems() == []


@pytest.mark.parametrize("order", [(0, 1, 0), (1, 0)])
@pytest.mark.parametrize("had", [True, False])
@pytest.mark.parametrize("kind", ["subject", "tag"])
def test_opposite_edits_undone_in_either_order_leave_the_work_as_it_was(kind, had, order):
    classified("Another", "Mon")
    work, ids = factories.citation(), (subject("Mon").pk,)
    add, remove = {
        "subject": (do.AddSubjects(ids), do.RemoveSubjects(ids)),
        "tag": (do.AddTags(("mon",)), do.RemoveTags(("mon",))),
    }[kind]
    if had:
        applied(None, add, work)
    edits = [applied(None, each, work) for each in ((remove, add) if had else (add, remove))]
    for edit in (edits[number] for number in order):
        if edit.can_undo:
            services.undo(None, edit)
    assert bool(search(Criteria(work=(work.pk,))).counts(kind)) == had
    assert [edit.restored for edit in edits] == [1, 1]


def test_added_tags_are_undone_on_the_record_that_a_merge_moved_them_to(moderator):
    kept, duplicate = factories.citation(), factories.citation()
    edit = applied(moderator, do.AddTags(("giants",)), kept, duplicate)
    merge = merging.propose(moderator, kept=fresh(kept), duplicate=fresh(duplicate))
    assert services.undo(moderator, edit).restored == 2
    assert not search(Criteria(q="giants"))
    merging.undo(moderator, merge)
    assert not search(Criteria(q="giants"))
    assert integrity.problems() == []


@pytest.mark.parametrize("is_parted_first", [True, False])
def test_a_removed_subject_returns_to_the_record_that_brought_it(moderator, is_parted_first):
    kept, duplicate = classified("One", "Khmer"), classified("Two", "Mon")
    merge = merging.propose(moderator, kept=fresh(kept), duplicate=fresh(duplicate))
    edit = applied(moderator, do.RemoveSubjects((subject("Mon").pk, subject("Khmer").pk)), kept)
    if is_parted_first:
        merging.undo(moderator, merge)
    services.undo(moderator, edit)
    if not is_parted_first:
        assert sorted(subjects_of(kept)) == ["Khmer", "Mon"]
        merging.undo(moderator, merge)
    assert (subjects_of(kept), subjects_of(duplicate)) == (["Khmer"], ["Mon"])
    assert integrity.problems() == []


@pytest.mark.parametrize("chunk", [1, 400])
def test_a_replacement_gives_no_two_works_one_citation_key(moderator, monkeypatch, chunk):
    monkeypatch.setattr(running, "CHUNK", chunk)
    keys = ["ruiz1", "ruiz2", "paz1", "paz"]
    works = [factories.citation(title=f"On {key}", citation_key=key) for key in keys]
    without_digits = do.ReplaceInField("key", r"\d", "", is_pattern=True)
    edit = applied(moderator, without_digits, *works[:3])
    assert values("citation-key", *works) == ["ruiz", "ruiz2", "paz1", "paz"]
    assert skipped(edit) == {works[1]: "key_taken", works[2]: "key_taken"}
    services.undo(moderator, edit)
    assert values("citation-key", *works) == keys
