import pytest
from django.urls import reverse

from bibliography import people
from bibliography.bulk_edits import services as bulk_edits
from bibliography.formats import names
from bibliography.merging import authors
from bibliography.models import BulkEdit, Person
from bibliography.models.people import Attribution
from bibliography.person_profiles import services
from escrutinio import integrity
from tests import factories

from .helpers import author_of, found, work_by


def spelled(work, role="author"):
    work.refresh_from_db()
    return [names.inverted(name) for name in work.record[role]]


def respell(moderator, person):
    return bulk_edits.start(moderator, services.respell(moderator, person))


@pytest.fixture
def merged(moderator):
    (_, kept), (work, duplicate) = work_by("Adams, Karen L."), work_by("Adams, K.")
    authors.merge(moderator, kept=kept, duplicate=duplicate)
    return work, kept, duplicate, respell(moderator, kept)


def test_undoing_the_respelling_and_then_the_merge(moderator, merged):
    work, kept, duplicate, edit = merged
    assert (spelled(work), author_of(work), edit.changed) == (["Adams, Karen L."], kept, 1)
    bulk_edits.undo(moderator, edit)
    assert (spelled(work), author_of(work)) == (["Adams, K."], kept)
    authors.undo(moderator, duplicate)
    assert (spelled(work), author_of(work)) == (["Adams, K."], duplicate)
    assert (Attribution.objects.count(), integrity.problems()) == (0, [])


def test_undoing_the_merge_and_then_the_respelling(moderator, merged):
    work, _, duplicate, edit = merged
    authors.undo(moderator, duplicate)
    assert (spelled(work), author_of(work)) == (["Adams, Karen L."], duplicate)
    bulk_edits.undo(moderator, edit)
    assert (spelled(work), author_of(work)) == (["Adams, K."], duplicate)
    assert (Attribution.objects.count(), integrity.problems()) == (0, [])


def variants_of(*persons):
    return [Person.objects.get(pk=each.pk).variant_list for each in persons]


def test_the_old_spelling_still_finds_the_person_and_the_works(moderator):
    (own, kept), (work, duplicate) = work_by("Wardropper, Bruce"), work_by("Wardroper, Bruce")
    authors.merge(moderator, kept=kept, duplicate=duplicate)
    edit = respell(moderator, kept)
    assert found("author:Wardroper") == found('"Bruce Wardroper"') == {own, work}
    assert list(people.directory("wardroper")) == [kept]
    assert integrity.problems() == []
    bulk_edits.undo(moderator, edit)
    assert (found("author:Wardroper"), variants_of(kept, duplicate)) == ({work}, [[], []])


def test_the_old_spelling_goes_back_with_the_works_through_each_merge(moderator):
    (work, first), (other, second), (_, third) = map(
        work_by, ("Wardroper, Bruce", "Wardropper, B.", "Wardropper, Bruce")
    )
    authors.merge(moderator, kept=second, duplicate=first)
    authors.merge(moderator, kept=third, duplicate=second)
    respell(moderator, third)
    authors.undo(moderator, second)
    assert (found("author:Wardroper"), variants_of(third)) == ({work, other}, [[]])
    authors.undo(moderator, first)
    assert (found("author:Wardroper"), variants_of(second)) == ({work}, [["Wardropper, B."]])
    assert integrity.problems() == []


def test_a_spelling_that_both_have_lost_stays_with_both(moderator):
    (work, duplicate), (own, kept) = work_by("Adams, K."), work_by("Adams, Kay")
    authors.merge(moderator, kept=kept, duplicate=duplicate)
    respell(moderator, kept)
    services.edit(moderator, kept, {"preferred_name": "Adams, Karen"})
    respell(moderator, kept)
    authors.undo(moderator, duplicate)
    assert found("author:Kay") == {work, own}


def test_a_form_that_an_editor_gave_outlasts_the_undo_and_accents_add_none(moderator):
    _, person = work_by("Zuniga, K.")
    services.edit(moderator, person, {"preferred_name": "Zúñiga, K."})
    respell(moderator, person)
    assert variants_of(person) == [[]]
    services.edit(moderator, person, {"preferred_name": "Zúñiga, Karen", "variants": "Zuniga, K."})
    bulk_edits.undo(moderator, respell(moderator, person))
    assert variants_of(person) == [["Zuniga, K."]]


def test_a_split_made_in_between_outlasts_the_undo(moderator, merged):
    work, kept, _, edit = merged
    namesake = authors.split(moderator, kept, [work.pk])
    bulk_edits.undo(moderator, edit)
    assert (spelled(work), author_of(work)) == (["Adams, K."], namesake)


def test_a_draft_spares_works_that_have_left_the_person(moderator):
    (_, kept), (work, duplicate) = work_by("Adams, Karen L."), work_by("Adams, K.")
    authors.merge(moderator, kept=kept, duplicate=duplicate)
    draft = services.respell(moderator, kept)
    authors.undo(moderator, duplicate)
    assert (bulk_edits.start(moderator, draft).changed, spelled(work)) == (0, ["Adams, K."])


@pytest.mark.parametrize("whose", [0, 1])
def test_a_namesakes_records_stay(moderator, whose):
    (first, person), (second, _) = work_by("Wang, W."), work_by("Wang, W.")
    _, stranger = work_by("Wang, Wei")
    pair = [(first, person), (second, authors.split(moderator, person, [second.pk]))]
    (own, chosen), (theirs, other) = pair[whose], pair[1 - whose]
    services.edit(moderator, chosen, {"preferred_name": "Wang, Wei"})
    edit = respell(moderator, chosen)
    assert (spelled(own), author_of(own)) == (["Wang, Wei"], chosen)
    assert (spelled(theirs), author_of(theirs)) == (["Wang, W."], other)
    assert stranger.credits.count() == 1
    bulk_edits.undo(moderator, edit)
    assert (spelled(own), author_of(own)) == (["Wang, W."], chosen)


def test_a_work_where_another_has_the_new_name_is_skipped(moderator):
    work, person = work_by(["Wang, W.", "Wang, Wei"])
    services.edit(moderator, person, {"preferred_name": "Wang, Wei"})
    [skipped] = bulk_edits.skipped_items(respell(moderator, person))
    assert (skipped.skip_cause, spelled(work)) == ("namesake", ["Wang, W.", "Wang, Wei"])


def test_every_role_is_mended_and_other_scripts_are_kept(moderator):
    parallel = {"original-script": {"author": "Тургенев, И."}}
    work, person = work_by(["Turgenev, I.", "Otra, Ana"], editor="Turgenev, I.", custom=parallel)
    russian, duplicate = work_by("Тургенев, Иван")
    authors.merge(moderator, kept=person, duplicate=duplicate)
    services.edit(moderator, person, {"preferred_name": "Turgenev, Ivan"})
    assert respell(moderator, person).changed == 1
    assert spelled(work) == ["Turgenev, Ivan", "Otra, Ana"]
    assert (spelled(work, "editor"), work.record["custom"]) == (["Turgenev, Ivan"], parallel)
    assert spelled(russian) == ["Тургенев, Иван"]
    assert services.respell(moderator, person) is None


def test_emptying_the_preferred_name_afterwards_keeps_the_records_spelling(moderator):
    work, person = work_by("Adams, Karen")
    services.edit(moderator, person, {"preferred_name": "Zúñiga, Karen"})
    respell(moderator, person)
    services.edit(moderator, person, {"preferred_name": ""})
    assert author_of(work).sort_name == "Zúñiga, Karen"
    assert work_by("Zúñiga, Karen")[1] == person


def test_a_body_keeps_its_name_in_one_piece(moderator):
    (_, kept), (work, duplicate) = (
        work_by([{"literal": name}]) for name in ("Real Academia Española", "R.A.E.")
    )
    authors.merge(moderator, kept=kept, duplicate=duplicate)
    respell(moderator, kept)
    work.refresh_from_db()
    assert work.record["author"] == [{"literal": "Real Academia Española"}]


def test_the_merge_page_and_the_authors_page_lead_to_a_preview(moderator, client_for):
    (_, kept), (work, duplicate) = work_by("Adams, Karen L."), work_by("Adams, K.")
    browser = client_for(moderator)
    for_author = reverse("respell_author", args=[kept.pk])
    assert "No record needs respelling." in browser.post(for_author, follow=True).text
    for address in (reverse("merge_authors", args=[kept.pk, duplicate.pk]), for_author):
        answer = browser.post(address, {"respell": "on"})
        assert answer.url == BulkEdit.objects.latest("pk").get_absolute_url()
    assert (spelled(work), author_of(work)) == (["Adams, K."], kept)


def test_the_api_drafts_it_with_a_merge_or_alone(moderator, client_for):
    kept, work = work_by("Adams, Karen L.")[1], factories.citation(by="Adams, K.")
    body = {"duplicate": Person.objects.get(key="adams k").pk, "respell": True}
    address = reverse("api:author_merges", args=[kept.pk])
    answer = client_for(moderator).post(address, body, "application/json").json()
    alone = reverse("api:respell_author", args=[kept.pk])
    assert client_for(moderator).post(alone).json()["counts"]["planned"] == 1
    bulk_edits.start(moderator, BulkEdit.objects.get(pk=answer["bulk_edit"]))
    assert spelled(work) == ["Adams, Karen L."]
    assert client_for(moderator).post(alone).status_code == 204
