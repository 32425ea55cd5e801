import pytest
from django.urls import reverse

from bibliography import citations
from bibliography.discovery import claims
from bibliography.duplicates import certain
from bibliography.groups import services as groups
from bibliography.groups import works as group_works
from bibliography.imports import withdrawal
from bibliography.library import services as library
from bibliography.merging import moving, works
from bibliography.models import Citation, Dimension, LibraryEntry, Rating
from bibliography.ratings.services import rate
from bibliography.reviews import services as reviews
from bibliography.revisions.suggestions import suggest
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from bibliography.tags import services as tags
from bibliography.translations import statuses
from bibliography.translations.services import link, translate
from escrutinio.models import Job
from moderation import ledger
from moderation.appeals import services as appeals
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.log import services as log
from moderation.models import Batch, Contribution, Member, State
from reputation import tasks
from tests import factories
from tests.queries import queries_for

# Derived from one record or part of its history, and so not carried over.
STAYING = {
    "bulkedititem.citation",
    "annotationsource.citation",
    "credit.citation",
    "dimensionscore.citation",
    "harvestedrecord.citation",
    "importedkey.citation",
    "likelypair.first",
    "likelypair.second",
    "likenesskey.citation",
    "merge.duplicate",
    "merge.kept",
    "privatevalue.citation",
    "registrycheck.citation",
    "revision.citation",
    "sourceid.citation",
    "uploadentry.work",
}


@pytest.fixture
def kept(db):
    return factories.citation(title="Windmills", by="Ejemplo, Ana")


@pytest.fixture
def duplicate(user, moderator):
    work = factories.citation(
        user, title="Wind mills", by="Ejemplo, Ana", publisher="Cuesta", volume="1"
    )
    ledger.vote(moderator, work.contribution, approves=True)
    return fresh(work)


def fresh(row):
    return type(row).objects.get(pk=row.pk)


def snapshot():
    rows = {r.name: set(r.model.objects.values_list("pk", r.column)) for r in moving.relations()}
    ledger_rows = Contribution.objects.exclude(kind="merge")
    return (
        rows,
        set(ledger_rows.values_list("pk", "target", "state", "decided_by", "decided_at")),
        set(LibraryEntry.objects.values_list("pk", "note")),
        dict(Citation.objects.public().values_list("pk", "record")),
    )


def test_merging_knows_everything_that_points_at_a_citation():
    pointing = {
        f"{each.related_model._meta.model_name}.{each.field.name}"
        for each in Citation._meta.get_fields(include_hidden=True)
        if each.auto_created and not each.concrete
    }
    assert pointing == STAYING | {each.name for each in moving.relations()}


def test_a_merge_keeps_everything_and_undoing_it_is_exact(kept, duplicate, moderator, user):
    tags.add(moderator, duplicate, ["giants"])
    rate(moderator, duplicate, 4)
    reviews.write(moderator, duplicate, "Sound.")
    translate(moderator, duplicate, "es", "Molinos")
    claims.claim(user, duplicate, duplicate.credits.get().person)
    pending = suggest(
        user, duplicate, duplicate.record | {"edition": "2"}, version=1, note="Spine."
    )
    group_works.add(user, groups.create(user, name="Millers", access="closed"), duplicate)
    library.save(moderator, duplicate)
    for work, note in ((kept, "Lent."), (duplicate, "Chapter 8.")):
        LibraryEntry.objects.create(member=user, citation=work, note=note)
    before = snapshot()

    merge = works.propose(moderator, kept=kept, duplicate=duplicate, fills_gaps=True)

    left = [each.name for each in moving.relations() if each.rows(duplicate).exists()]
    assert left == ["libraryentry.citation"]
    assert LibraryEntry.objects.get(member=user, citation=kept).note == "Lent.\n\nChapter 8."
    assert not duplicate.contribution.follow_ups.exists()
    assert fresh(pending.contribution).target == kept.contribution
    assert fresh(kept).record["publisher"] == "Cuesta"
    assert kept.revisions.count() == 2
    for words in ("", "giants", "molinos"):
        assert search(Criteria(q=words))[:5] == [kept]

    works.undo(moderator, merge)

    assert snapshot() == before
    assert search(Criteria(q="giants"))[:5] == [duplicate]


def test_what_was_added_since_stays_but_replies_follow_their_thread(kept, duplicate, moderator):
    review = reviews.write(moderator, duplicate, "Sound.")
    merge = works.propose(moderator, kept=kept, duplicate=duplicate, fills_gaps=True)
    rating = rate(moderator, kept, 5)
    reply = reviews.write(moderator, kept, "On reflection, very.", parent=fresh(review))
    citations.edit(moderator, kept, fresh(kept).record | {"publisher": "Robles"}, version=2)
    works.undo(moderator, merge)
    assert fresh(rating).citation == kept
    assert fresh(reply).contribution.target == duplicate.contribution
    assert fresh(kept).record == kept.record | {"publisher": "Robles"}


@pytest.mark.parametrize(("is_withdrawn", "stars"), [(False, 2), (True, 5)])
def test_one_rating_counts_for_a_member_who_rated_both(
    kept, duplicate, moderator, is_withdrawn, stars
):
    first = rate(moderator, kept, 2)
    second = rate(moderator, duplicate, 5, {Dimension.objects.create(name="Wit"): 3})
    if is_withdrawn:
        ledger.withdraw(moderator, first.contribution)
    before = snapshot()
    merge = works.propose(moderator, kept=kept, duplicate=duplicate)
    assert list(Rating.objects.public().values_list("citation", "stars")) == [(kept.pk, stars)]
    works.undo(moderator, merge)
    assert snapshot() == before
    assert second.marks.get().stars == 3


def test_scores_are_recomputed(kept, duplicate, moderator):
    rate(moderator, duplicate, 5)
    Job.objects.all().delete()
    works.propose(moderator, kept=kept, duplicate=duplicate)
    assert Job.objects.exists()
    tasks.recompute()
    assert fresh(kept).rating_count == 1


def test_a_proposal_waits_for_a_moderator(
    kept, duplicate, user, collaborator, moderator, client_for
):
    merge = works.propose(user, kept=kept, duplicate=duplicate)
    rival = works.propose(collaborator, kept=duplicate, duplicate=kept)
    with pytest.raises(Conflict, match="already proposed"):
        works.propose(user, kept=duplicate, duplicate=kept)
    with pytest.raises(NotAllowed):
        ledger.vote(collaborator, merge.contribution, approves=True)
    assert "Cuesta" in client_for(moderator).get(merge.contribution.get_absolute_url()).text
    ledger.vote(moderator, merge.contribution, approves=True)
    assert fresh(duplicate).merged_into == kept
    with pytest.raises(Conflict, match="merged already"):
        ledger.vote(moderator, rival.contribution, approves=True)
    with pytest.raises(NotAllowed):
        works.undo(user, merge)
    ledger.undo(moderator, merge.contribution)
    assert fresh(duplicate).is_public


def test_old_addresses_redirect_through_chains_which_undo_in_reverse(
    kept, duplicate, moderator, client
):
    last = factories.citation()
    first = works.propose(moderator, kept=kept, duplicate=duplicate)
    second = works.propose(moderator, kept=last, duplicate=kept)
    for route, extra in (("citation", []), ("download", ["bibtex"]), ("api:citation", [])):
        response = client.get(reverse(route, args=[duplicate.pk, *extra]))
        assert (response.status_code, response.url) == (301, reverse(route, args=[last.pk, *extra]))
    with pytest.raises(Conflict, match="later merge"):
        works.undo(moderator, first)
    works.undo(moderator, second)
    assert client.get(duplicate.get_absolute_url()).url == kept.get_absolute_url()
    works.undo(moderator, first)
    assert client.get(duplicate.get_absolute_url()).status_code == 200
    with pytest.raises(Conflict, match="nothing here"):
        works.undo(moderator, first)


def test_the_contributor_is_told_and_not_blamed(kept, duplicate, moderator, user):
    works.propose(moderator, kept=kept, duplicate=duplicate)
    contribution = fresh(duplicate.contribution)
    assert contribution.state == State.WITHDRAWN
    assert appeals.find_appeal(contribution) is None
    assert user.notifications.filter(event="merged").count() == 1
    [line] = log.read(user, action="merged").lines
    assert [each.text for each in line.subjects] == ["Windmills"]
    assert line.note == "A duplicate record was merged into this one."


def test_a_merged_record_is_still_known(kept, duplicate, moderator, user):
    works.propose(moderator, kept=kept, duplicate=duplicate)
    assert certain.known([duplicate.fingerprint], None) == {duplicate.fingerprint}
    with pytest.raises(citations.AlreadyListed) as refusal:
        citations.add_new(user, duplicate.record)
    assert refusal.value.existing == kept


def test_only_two_public_works_merge(kept, moderator, user):
    with pytest.raises(Refusal, match="itself"):
        works.propose(moderator, kept=kept, duplicate=kept)
    with pytest.raises(Conflict, match="not public"):
        works.propose(moderator, kept=kept, duplicate=factories.citation(user))


def test_the_picker_makes_a_fixed_number_of_queries(kept, duplicate, moderator, client_for):
    client, url = client_for(moderator), reverse("find_same_work", args=[kept.pk]) + "?q=ejemplo"
    few = queries_for(client, url)
    for _ in range(3):
        factories.citation(by="Ejemplo, Ana")
    assert queries_for(client, url) == few


@pytest.mark.parametrize("source", ["by hand", "another import"])
def test_withdrawing_an_import_spares_a_record_that_stands_for_another_work(moderator, source):
    batch, other = (Batch.objects.create(label=label) for label in ("mills.bib", "old.bib"))
    spared, lone, twin = citations.add(None, [factories.record() for _ in range(3)], batch=batch)
    [older] = citations.add(
        None, [factories.record()], batch=None if source == "by hand" else other
    )
    merge = works.propose(moderator, kept=fresh(spared), duplicate=fresh(older))
    works.propose(moderator, kept=fresh(lone), duplicate=fresh(twin))

    assert withdrawal.withdraw(None, batch) == 1
    assert list(Citation.objects.public()) == [spared]

    works.undo(moderator, merge)
    assert withdrawal.withdraw(None, batch) == 1
    assert list(Citation.objects.public()) == [older]


def test_a_record_goes_once_both_its_imports_are_withdrawn(moderator):
    batches = [Batch.objects.create(label=label) for label in ("mills.bib", "old.bib")]
    [kept], [duplicate] = (citations.add(None, [factories.record()], batch=b) for b in batches)
    works.propose(moderator, kept=fresh(kept), duplicate=fresh(duplicate))
    citations.add(None, [factories.record()], batch=batches[1])
    assert [withdrawal.withdraw(None, batch) for batch in reversed(batches)] == [1, 1]
    assert not Citation.objects.public().exists()


@pytest.mark.parametrize(
    ("by", "returns"), [("operator", False), ("cura", False), ("sancho", True)]
)
def test_undoing_a_merge_does_not_republish_a_withdrawn_import(
    kept, user, moderator, client_for, by, returns
):
    batch = Batch.objects.create(author=user, label="mills.bib")
    duplicate, _pending = citations.add(user, [factories.record(), factories.record()], batch=batch)
    ledger.vote(moderator, duplicate.contribution, approves=True)
    merge = works.propose(moderator, kept=kept, duplicate=fresh(duplicate))
    withdrawal.withdraw(Member.objects.filter(username=by).first(), batch)

    page = client_for(moderator).post(reverse("undo_merge", args=[merge.pk]), follow=True).text

    assert (fresh(duplicate).is_public, fresh(duplicate).merged_into) == (returns, None)
    assert ("stays withdrawn" in page) != returns


def test_a_waiting_link_between_the_two_cannot_be_approved(kept, duplicate, moderator, user):
    waiting = link(user, kept, duplicate, "fr").contribution
    merge = works.propose(moderator, kept=kept, duplicate=duplicate)
    with pytest.raises(Conflict, match="its own translation"):
        ledger.vote(moderator, waiting, approves=True)
    works.undo(moderator, merge)
    assert ledger.vote(moderator, waiting, approves=True).state == State.APPROVED


def test_a_claim_or_link_made_on_both_records_shows_once(kept, duplicate, moderator):
    original, edition = factories.citation(), factories.citation()
    for work in (kept, duplicate):
        claims.claim(moderator, work, work.credits.get().person)
        link(moderator, original, work, "es")
        link(moderator, work, edition, "fr")
    before = snapshot()
    merge = works.propose(moderator, kept=kept, duplicate=duplicate)
    assert len(claims.confirmed_to(kept)) == 1
    assert (statuses.originals(kept), statuses.originals(edition)) == ([original], [kept])
    works.undo(moderator, merge)
    assert snapshot() == before


def test_a_withdrawn_claim_does_not_keep_out_a_confirmed_one(kept, duplicate, moderator):
    person = kept.credits.get().person
    ledger.withdraw(moderator, claims.claim(moderator, kept, person).contribution)
    confirmed = claims.claim(moderator, duplicate, person)
    works.propose(moderator, kept=kept, duplicate=duplicate)
    assert claims.confirmed_to(kept) == [confirmed]


def test_a_published_translation_still_bars_another(kept, duplicate, moderator):
    ledger.withdraw(moderator, translate(moderator, kept, "fr", "Moulins").contribution)
    translate(moderator, duplicate, "fr", "Moulins à vent")
    works.propose(moderator, kept=kept, duplicate=duplicate)
    with pytest.raises(Conflict, match="Withdraw it first"):
        translate(moderator, kept, "fr", "Les moulins")


@pytest.mark.parametrize(
    ("route", "sent", "rows"),
    [
        ("write_review", {"text": "Typed meanwhile"}, "reviews"),
        ("add_tags", {"tags": "giants"}, "taggings"),
        ("rate", {"stars": 4}, "ratings"),
        ("translate_citation", {"language": "fr", "title": "Moulins"}, "translations"),
    ],
)
def test_a_form_opened_before_a_merge_reaches_the_kept_record(
    route, sent, rows, kept, duplicate, moderator, user, client_for
):
    works.propose(moderator, kept=kept, duplicate=duplicate)
    client_for(user).post(reverse(route, args=[duplicate.pk]), sent)
    assert getattr(kept, rows).count() == 1


@pytest.mark.parametrize(
    ("earlier", "saved"), [("", "Mine, longer"), ("Other", "Other\n\nMine\n\nMine, longer")]
)
def test_a_note_opened_before_a_merge_overwrites_nothing_unseen(
    earlier, saved, kept, duplicate, moderator, user, client_for
):
    group = groups.create(user, name="Millers", access="private")
    for work, note in ((kept, earlier), (duplicate, "Mine")):
        library.save(user, work, note=note)
        group_works.add(user, group, work, note)
    works.propose(moderator, kept=kept, duplicate=duplicate)
    for route, args in (("library_note", []), ("group_entry_note", [group.pk])):
        client_for(user).post(reverse(route, args=[*args, duplicate.pk]), {"note": "Mine, longer"})
    assert user.library.get(citation=kept).note == group.entries.get(citation=kept).note == saved
