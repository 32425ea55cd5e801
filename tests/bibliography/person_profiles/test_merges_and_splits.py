from importlib import import_module

from django.apps import apps
from django.urls import reverse

from bibliography.merging import authors
from bibliography.models import Person
from bibliography.person_profiles import services
from bibliography.person_profiles.profiles import profile_of
from escrutinio import integrity

from .helpers import ORCID, OTHER_ORCID, found, work_by


def stored(*people):
    return [profile_of(Person.objects.get(pk=each.pk)) for each in people]


def split_pair(moderator, **profile):
    (_, person), (theirs, _) = work_by("Wang, Wei"), work_by("Wang, Wei")
    services.edit(moderator, person, profile)
    return person, authors.split(moderator, person, [theirs.pk])


def test_a_merge_fills_gaps_and_undoing_it_restores_both(moderator):
    (own, kept), (theirs, duplicate) = work_by("Turgenev, Ivan"), work_by("Тургенев, Иван")
    services.edit(moderator, kept, {"orcid": ORCID, "variants": "Tourgueniev"})
    other = {"orcid": OTHER_ORCID, "viaf": "123", "note": "novelist", "variants": "屠格涅夫"}
    services.edit(moderator, duplicate, other)
    before = stored(kept, duplicate)

    [warning] = authors.merge(moderator, kept=kept, duplicate=duplicate)

    assert OTHER_ORCID in warning
    variants = "Tourgueniev\nИван Тургенев\n屠格涅夫"
    assert stored(kept) == [before[1] | {"orcid": ORCID, "variants": variants}]
    assert found("Tourgueniev") == found("Тургенев") == found("屠格涅夫") == {own, theirs}

    authors.undo(moderator, duplicate)

    assert stored(kept, duplicate) == before
    assert (found("Tourgueniev"), found("屠格涅夫")) == ({own}, {theirs})
    assert integrity.problems() == []


def test_undoing_keeps_what_was_edited_since(moderator):
    (_, kept), (_, duplicate) = work_by("Adams, Karen"), work_by("Adams, K.")
    services.edit(moderator, duplicate, {"note": "linguist", "viaf": "123", "variants": "Адамс"})
    authors.merge(moderator, kept=kept, duplicate=duplicate)
    services.edit(moderator, kept, {"note": "phonologist", "variants": "Адамс\nアダムス"})
    authors.undo(moderator, duplicate)
    kept.refresh_from_db()
    assert (kept.note, kept.viaf, kept.variants) == ("phonologist", "", "アダムス")


def test_differing_ids_are_warned_of_before_and_after(moderator, client_for):
    (_, first), (_, second) = work_by("Adams, K."), work_by("Adams, Karen")
    services.edit(moderator, first, {"viaf": "123"})
    services.edit(moderator, second, {"viaf": "456"})
    browser, address = client_for(moderator), reverse("merge_authors", args=[first.pk, second.pk])
    assert "Their VIAF ids differ" in browser.get(address).text
    page = browser.post(address, {"keep": "second"}, follow=True)
    assert page.context["person"] == second
    assert "a different VIAF id, 123" in page.text
    assert "one author already" in browser.get(address, follow=True).text

    authors.undo(moderator, first)
    merges = reverse("api:author_merges", args=[first.pk])
    [warning] = browser.post(merges, {"duplicate": second.pk}, "application/json").json()[
        "warnings"
    ]
    assert "456" in warning


def test_split_pages_point_to_each_other_until_merged_back(moderator, client):
    person, namesake = split_pair(moderator)

    def points_to(one, other):
        link = f'confused with <a href="{other.get_absolute_url()}"'
        return link in client.get(one.get_absolute_url()).text

    assert points_to(person, namesake)
    assert points_to(namesake, person)
    authors.merge(moderator, kept=person, duplicate=namesake)
    assert "confused with" not in client.get(person.get_absolute_url()).text
    authors.undo(moderator, namesake)
    assert points_to(person, namesake)

    _, third = work_by("Wang, W.")
    authors.merge(moderator, kept=third, duplicate=namesake)
    assert points_to(person, third)
    assert points_to(third, person)


def test_a_namesake_takes_nothing_of_the_profile(moderator):
    _, namesake = split_pair(moderator, preferred_name="Wang, Mojie", note="poet", viaf="123")
    assert not any(stored(namesake)[0].values())
    assert Person.objects.get(pk=namesake.pk).name == "Wei Wang"


def test_splits_from_before_an_upgrade_are_linked(moderator):
    person, namesake = split_pair(moderator)
    Person.objects.update(split_from=None)
    migration = import_module("bibliography.migrations.0023_link_earlier_splits")
    migration.link_earlier_splits(apps, None)
    assert list(authors.namesakes_of(person)) == [namesake]
