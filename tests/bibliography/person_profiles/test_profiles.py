import json
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from bibliography import citations, people
from bibliography.completions.services import complete
from bibliography.discovery import claims
from bibliography.merging import authors
from bibliography.models import Person
from bibliography.person_profiles import profiles, services
from bibliography.search import tasks
from escrutinio import integrity
from escrutinio.jobs import run_due
from moderation import ledger
from moderation.accounts.deletion import delete_account
from moderation.bans import services as bans
from moderation.errors import NotAllowed, Refusal
from moderation.log import services as log
from tests import factories

from .helpers import ORCID, OTHER_ORCID, author_of, found, work_by


def json_ld(page):
    return json.loads(re.search(r'ld\+json">(.*?)</script>', page.text)[1])


class TestPreferredName:
    def test_it_is_shown_filed_and_searched_and_the_record_stays(self, moderator, client):
        work, person = work_by("Adams, K.")
        _, between = work_by("Mora, Luis")
        services.edit(moderator, person, {"preferred_name": "Karen Zúñiga"})

        assert (person.name, person.sort_name) == ("Karen Zúñiga", "Zúñiga, Karen")
        assert list(people.directory("")) == [between, person]
        listed = {
            letter: list(client.get(reverse("authors"), {"letter": letter}).context["people"])
            for letter in "az"
        }
        assert listed == {"a": [], "z": [person]}
        assert list(people.directory("zuniga")) == list(people.directory("adams")) == [person]
        assert found("author:zuniga") == {work}
        work.refresh_from_db()
        assert work.record["author"] == [{"family": "Adams", "given": "K."}]

    def test_corrections_and_imports_leave_it(self, moderator):
        work, person = work_by("Garcia, Ana")
        services.edit(moderator, person, {"preferred_name": "Garcia, Ana"})
        accented = work.record | {"author": [{"family": "García", "given": "Ana"}]}
        citations.edit(moderator, work, accented, version=1)
        assert work_by("GARCÍA, ANA")[1].name == "Ana Garcia"

        services.edit(moderator, person, {"preferred_name": ""})
        assert (person.name, person.preferred_key) == ("Ana García", None)

    def test_later_works_under_it_join_the_person(self, moderator):
        _, person = work_by("Adams, K.")
        services.edit(moderator, person, {"preferred_name": "Adams, Katherine"})
        services.edit(moderator, person, {"preferred_name": "Adams, Karen"})
        assert work_by("Adams, Karen")[1] == person
        assert work_by("Adams, Katherine")[1] != person

    def test_it_takes_no_works_from_someone_who_has_that_name(self, moderator):
        (_, person), (theirs, other) = work_by("Adams, K."), work_by("Adams, Karen")
        services.edit(moderator, person, {"preferred_name": "Adams, Karen"})
        assert author_of(theirs) == work_by("Adams, Karen")[1] == other


class TestVariants:
    @pytest.mark.parametrize(
        ("variant", "typed"),
        [("Иван Тургенев", "тургенев"), ("屠格涅夫", "屠格涅夫"), ("إيفان تورغينيف", "تورغينيف")],
    )
    def test_one_finds_the_person_and_not_a_namesake(self, moderator, variant, typed):
        (own, person), (theirs, _) = work_by("Turgenev, Ivan"), work_by("Turgenev, Ivan")
        services.edit(moderator, person, {"variants": variant, "note": "novelist"})
        authors.split(moderator, person, [theirs.pk])
        later = factories.citation(editor="Turgenev, Ivan")

        for query in (typed, f"author:{typed}", f'author:"{variant}"'):
            assert found(query) == {own, later}
        assert found(f"title:{typed}") == set()
        assert list(people.directory(typed)) == [person]
        offered = [(c.text, c.detail, c.path) for c in complete(typed) if c.kind == "author"]
        assert offered == [("Ivan Turgenev", "novelist", person.get_absolute_url())]
        assert integrity.problems() == []

    def test_it_leaves_with_the_credit_or_the_profile(self, moderator):
        (work, person), (other, _) = work_by("Turgenev, Ivan"), work_by("Turgenev, Ivan")
        services.edit(moderator, person, {"variants": "Тургенев"})
        citations.edit(moderator, work, work.record | {"author": [{"family": "Gogol"}]}, version=1)
        assert found("Тургенев") == {other}
        services.edit(moderator, person, {"variants": ""})
        assert found("Тургенев") == set()

    def test_a_search_makes_no_more_queries(self, moderator):
        _, person = work_by("Turgenev, Ivan")

        def queries(text):
            assert found(text)
            with CaptureQueriesContext(connection) as made:
                found(text)
            return len(made)

        before = queries("author:Turgenev")
        services.edit(moderator, person, {"variants": "Тургенев"})
        assert queries("author:Тургенев") == before

    def test_many_works_are_indexed_in_jobs(self, moderator, monkeypatch):
        monkeypatch.setattr(tasks, "CHUNK", 2)
        works = [work_by("Turgenev, Ivan")[0] for _ in range(5)]
        services.edit(moderator, author_of(works[0]), {"variants": "Тургенев"})
        assert (len(found("Тургенев")), integrity.problems()) == (2, [])
        run_due()
        assert found("Тургенев") == set(works)

    def test_a_ban_hides_it_with_the_works(self, moderator, user, client):
        work = factories.citation(user, by="Turgenev, Ivan")
        ledger.vote(moderator, work.contribution, approves=True)
        person = author_of(work)
        services.edit(moderator, person, {"variants": "Тургенев"})
        ban = bans.ban(moderator, user, reason="Spam.")
        assert (found("Тургенев"), list(people.directory("Тургенев"))) == (set(), [])
        assert client.get(reverse("api:author_profile", args=[person.pk])).status_code == 404
        assert "Turgenev" not in client.get(reverse("log")).text
        bans.lift(moderator, ban)
        run_due()
        assert found("Тургенев") == {work}

    def test_damaged_keys_are_found(self, moderator):
        _, person = work_by("Turgenev, Ivan")
        services.edit(moderator, person, {"preferred_name": "Turgenieff, Ivan"})
        Person.objects.filter(pk=person.pk).update(preferred_key="a")
        assert "differ from their preferred name" in str(integrity.problems())


class TestIds:
    @pytest.mark.parametrize(
        ("field", "typed", "stored"),
        [
            ("orcid", f"https://orcid.org/{ORCID}?lang=en", ORCID),
            ("orcid", "0000 0002 1694 233x", OTHER_ORCID),
            ("orcid", ORCID.replace("-", ""), ORCID),
            ("viaf", " 17220427 ", "17220427"),
            ("viaf", "http://viaf.org/viaf/17220427/#Cervantes_Saavedra,_Miguel_de", "17220427"),
            ("viaf", "viaf.org/en/viaf/17220427", "17220427"),
            ("wikidata", "q5682", "Q5682"),
            ("wikidata", "http://www.wikidata.org/entity/Q5682", "Q5682"),
        ],
    )
    def test_an_id_or_its_address_is_read(self, field, typed, stored):
        assert profiles.clean(field, typed) == stored

    @pytest.mark.parametrize(
        ("field", "typed", "reason"),
        [
            ("orcid", "0000-0002-1825-0098", "wrong digit"),
            ("orcid", f"https://example.org/{ORCID}", "Give the ORCID id"),
            ("viaf", "Q5682", "Give the VIAF id"),
            ("viaf", "1٧٢٢٠٤٢٧", "Give the VIAF id"),
            ("wikidata", "P214", "Give the Wikidata id"),
            ("preferred_name", "?!", "no letters"),
            ("preferred_name", "Uno, Ana; Dos, Eva", "one name"),
            ("variants", "\n".join(f"Name {n}" for n in range(31)), "at most 30"),
            ("note", "x" * 121, "too long"),
        ],
    )
    def test_anything_else_is_refused(self, field, typed, reason):
        with pytest.raises(Refusal, match=reason):
            profiles.clean(field, typed)

    def test_they_are_linked_for_readers_and_machines(self, moderator, client):
        work, person = work_by("Carberry, Josiah")
        services.edit(moderator, person, {"orcid": ORCID, "viaf": "123", "wikidata": "Q42"})
        urls = [
            f"https://orcid.org/{ORCID}",
            "https://viaf.org/viaf/123",
            "https://www.wikidata.org/wiki/Q42",
        ]
        page = client.get(person.get_absolute_url())
        assert all(f'href="{url}"' in page.text for url in urls)
        assert (json_ld(page)["@type"], json_ld(page)["sameAs"]) == ("Person", urls)
        assert json_ld(client.get(work.get_absolute_url()))["author"][0]["sameAs"] == urls

    def test_one_on_two_people_points_each_to_the_other(self, moderator, client):
        pair = [work_by(name)[1] for name in ("Twain, Mark", "Clemens, Samuel")]
        for person in pair:
            services.edit(moderator, person, {"wikidata": "Q7245"})
        for person, other in (pair, pair[::-1]):
            link = f'Wikidata id is given for <a href="{other.get_absolute_url()}"'
            assert link in client.get(person.get_absolute_url()).text
        authors.merge(moderator, kept=pair[0], duplicate=pair[1])
        assert services.sharing_ids(pair[0]) == []

    @pytest.mark.parametrize(
        ("own", "said"), [(ORCID, "that this author’s page gives"), (OTHER_ORCID, "another ORCID")]
    )
    def test_a_claim_is_compared_with_the_orcid(self, moderator, user, client_for, own, said):
        work, person = work_by("Carberry, Josiah")
        services.edit(moderator, person, {"orcid": ORCID})
        user.socialaccount_set.create(provider="orcid", uid=own)
        contribution = claims.claim(user, work, person).contribution
        assert contribution.is_pending
        assert said in client_for(moderator).get(contribution.get_absolute_url()).text

    def test_a_confirmed_members_orcid_is_offered_and_not_published(
        self, moderator, user, client, client_for
    ):
        work, person = work_by("Carberry, Josiah")
        user.socialaccount_set.create(provider="orcid", uid=ORCID)
        ledger.vote(moderator, claims.claim(user, work, person).contribution, approves=True)
        assert ORCID in client_for(moderator).get(reverse("edit_author", args=[person.pk])).text
        assert ORCID not in client.get(person.get_absolute_url()).text


class TestEditing:
    def test_the_note_shows_wherever_one_chooses(self, moderator, client_for):
        (work, person), (_, other) = work_by("Wang, Wei"), work_by("Wang, W.")
        services.edit(moderator, person, {"note": "Tang poet"})
        for address in (
            person.get_absolute_url(),
            work.get_absolute_url(),
            reverse("authors"),
            reverse("api:authors"),
            reverse("search", query={"author": person.pk}),
            reverse("find_same_author", args=[other.pk]),
            reverse("merge_authors", args=[other.pk, person.pk]),
        ):
            assert "Tang poet" in client_for(moderator).get(address).text, address

    def test_a_mistake_is_shown_with_what_was_typed(self, moderator, client_for):
        _, person = work_by("Wang, Wei")
        typed = {"orcid": "0000-0002-1825-0098", "note": "Tang poet"}
        page = client_for(moderator).post(reverse("edit_author", args=[person.pk]), typed)
        assert list(page.context["form"].errors) == ["orcid"]
        assert 'value="Tang poet"' in page.text
        assert Person.objects.get(pk=person.pk).note == ""

    def test_a_second_editor_is_shown_the_first_ones_change(self, moderator, client_for):
        _, person = work_by("Wang, Wei")
        services.edit(moderator, person, {"wikidata": "Q1"})
        browser, address = client_for(moderator), reverse("edit_author", args=[person.pk])
        typed = {"wikidata": "Q1", "note": "poet"}
        opened = browser.get(address).context["text_version"]
        services.edit(factories.member(role="moderator"), person, {"wikidata": ""})

        page = browser.post(address, typed | {"text_version": opened})
        assert ("Wikidata", "") in page.context["newer_fields"]
        assert Person.objects.get(pk=person.pk).note == ""
        browser.post(address, typed | {"text_version": page.context["text_version"]})
        assert Person.objects.get(pk=person.pk).note == "poet"

    def test_saving_again_keeps_what_only_the_first_editor_changed(self, moderator, client_for):
        _, person = work_by("Wang, Wei")
        services.edit(moderator, person, {"wikidata": "Q1", "variants": "王維\nWang Mojie"})
        browser, address = client_for(moderator), reverse("edit_author", args=[person.pk])

        def shown(page):
            typed = {f.name: (f.value() or "").replace("\n", "\r\n") for f in page.context["form"]}
            return typed | {key: page.context[key] for key in ("text_version", "field_versions")}

        typed = shown(browser.get(address)) | {"note": "poet"}
        services.edit(moderator, person, {"wikidata": "", "variants": "王維", "note": "painter"})
        warned = browser.post(address, typed)
        assert warned.context["newer_fields"] == [("Note", "painter")]
        browser.post(address, shown(warned))
        person.refresh_from_db()
        assert (person.wikidata, person.variants, person.note) == ("", "王維", "poet")

    def test_the_api_changes_what_is_sent_unless_it_is_outdated(self, moderator, client_for):
        _, person = work_by("Wang, Wei")
        api, address = client_for(moderator), reverse("api:author_profile", args=[person.pk])
        services.edit(moderator, person, {"note": "poet"})
        read = {"version": api.get(address).json()["version"]}
        answer = api.patch(
            address, read | {"variants": ["王維", "王维"]}, "application/json"
        ).json()
        assert (answer["variants"], answer["note"]) == (["王維", "王维"], "poet")
        assert api.patch(address, read | {"note": ""}, "application/json").status_code == 409
        assert "VIAF" in api.patch(address, {"viaf": "x"}, "application/json").text

    def test_the_log_gives_values_to_moderators_alone(self, moderator, user):
        (_, person), editor = work_by("Wang, Wei"), factories.member(role="moderator")
        for _ in range(2):
            services.edit(editor, person, {"note": "100% poet"})
        delete_account(editor)
        notes = [
            [line.note for line in log.read(m, action="edited").lines] for m in (user, moderator)
        ]
        assert notes == [
            ["The profile of “Wei Wang” was changed: Note."],
            ["The profile of “Wei Wang” was changed: Note, from “” to “100% poet”."],
        ]
        assert Person.objects.get(pk=person.pk).note == "100% poet"

    def test_only_moderators_edit(self, collaborator):
        with pytest.raises(NotAllowed):
            services.edit(collaborator, work_by("Wang, Wei")[1], {"note": "poet"})
