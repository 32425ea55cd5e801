"""What holds for every facet: the site's own, and a toy one of each sort."""

from dataclasses import fields
from html import escape
from urllib.parse import urlencode

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator

from bibliography import citations
from bibliography.feeds import addresses
from bibliography.models import Credit, Person, Tag
from bibliography.search import catalogue, faceting, sidebar
from bibliography.search.criteria import Criteria
from bibliography.search.faceting import BaseFacet, ColumnFacet, RecordFacet, RelationFacet
from bibliography.search.service import search
from bibliography.subjects.classifying import classify
from bibliography.tags import services as tags
from escrutinio.deprecation import OldNameWarning
from moderation import ledger
from tests.bibliography.search.helpers import listed, results, work

pytestmark = pytest.mark.django_db


class VersionFacet(ColumnFacet):
    name, heading, column = "toy_version", "Toy version", "version"


class JournalFacet(RecordFacet):
    name, heading, field = "toy_journal", "Toy journal", "container-title"


class PersonFacet(RelationFacet):
    name, heading = "toy_person", "Toy person"

    def pairs(self, citations):
        return Credit.objects.filter(citation__in=citations).values_list("citation", "person")

    def labels(self, values):
        return {person.pk: person.name for person in Person.objects.filter(pk__in=values)}


class KeywordFacet(BaseFacet):
    name, heading = "toy_keyword", "Toy keyword"

    def pairs(self, citations):
        for pk, record in citations.values_list("pk", "record"):
            yield from ((pk, word) for word in record.get("keyword", "").split(","))


TOYS = [VersionFacet, JournalFacet, PersonFacet, KeywordFacet]
LATER_NAMES = ["added_from", "added_to", "translated", "work", "find", "order"]
every_facet = pytest.mark.parametrize("name", [f.name for f in [*faceting.all_facets(), *TOYS]])


@pytest.fixture(autouse=True)
def toys(monkeypatch):
    monkeypatch.setattr(faceting, "_registered", dict(faceting._registered))
    for toy in TOYS:
        faceting.register(toy)


@pytest.fixture
def shelf(user, moderator):
    """Works that give every facet a value. A new facet may need one more here."""
    journal = {"container-title": "Anales <i>&</i> Notas", "publisher": "Cuesta"}
    made = [
        work("Arms", language="es", author=["Ávila, Ana", "Bravo, Luis"], keyword="war", **journal),
        work("Letters", user, language="en", author=["Ávila, Ana"], keyword="war, wit", **journal),
        work(
            "Mills", type="thesis", language="es", ISBN="0306406153", **{"container-title": "1605"}
        ),
    ]
    ledger.vote(moderator, made[1].contribution, approves=True)
    tags.add(moderator, made[0], ["giants", "mills"])
    tags.add(moderator, made[2], ["mills"])
    classify({made[0].pk: [("Prose", "Novels")], made[2].pk: [("Prose",)]})
    work("Waiting", user, type="map", language="fr", keyword="secret", **{"container-title": "X"})
    return made


@every_facet
def test_each_choice_leads_to_as_many_works_as_it_says_and_back(shelf, name):
    offered = sidebar.choices(results(""), name)
    assert offered
    for choice in offered:
        narrowed = results(choice.url.partition("?")[2])
        assert len(narrowed) == choice.count
        assert narrowed.counts(name) == results("").counts(name)
        assert [c.label for c in sidebar.choices(narrowed, name) if c.is_chosen] == [choice.label]
        [chip] = sidebar.active_filters(narrowed.criteria)
        assert (chip.label, chip.url) == (choice.label, Criteria().url())


@every_facet
def test_the_page_its_links_its_feed_and_its_export_keep_the_choice(client, shelf, name):
    value, count = next(iter(results("").counts(name).items()))
    query, facet = urlencode({name: value}), faceting.facet_named(name)
    criteria, export = results(query).criteria, reverse("export")
    page = client.get(criteria.url())
    assert f">{facet.heading}</h2>" in page.text
    assert f"Remove the filter {escape(facet.labels([value])[value])}" in page.text
    assert f'type="hidden" name="{name}" value="{escape(str(value))}"' in page.text
    assert f"{export}?{query}&amp;format=ris" in page.text
    assert all(query in sort.url for sort in page.context["sorts"])
    assert client.get(addresses.of_search(criteria)).text.count("<entry>") == count
    assert client.get(f"{export}?{query}&format=ris").getvalue().count(b"TY  - ") == count


@every_facet
def test_the_api_counts_and_filters_by_it(client, shelf, name):
    offered = client.get("/api/v1/citations/").json()["facets"][name]
    assert [each["count"] for each in offered] == list(results("").counts(name).values())
    for each in offered:
        answer = client.get("/api/v1/citations/", {name: each["value"]}).json()
        assert answer["count"] == each["count"]


@every_facet
def test_junk_is_left_out_or_matches_nothing(client, shelf, name):
    assert len(results(f"{name}=&{name}=%00")) == len(shelf)
    junk = {name: ["9" * 18, "9" * 400, "<script>\uffff"]}
    assert client.get("/api/v1/citations/", junk).json()["count"] == 0
    assert "<script>" not in client.get(Criteria().url(), junk).text


def test_the_schema_describes_every_facet():
    schema = SchemaGenerator().get_schema(public=True)
    keys = schema["components"]["schemas"]["Facets"]["properties"]
    for path in ("/api/v1/citations/", "/api/v1/citations/export/"):
        parameters = {p["name"]: p["schema"] for p in schema["paths"][path]["get"]["parameters"]}
        for facet in faceting.all_facets():
            sort = "integer" if isinstance(facet, RelationFacet) else "string"
            assert parameters.pop(facet.name) == {"type": "array", "items": {"type": sort}}
            assert facet.name in keys
        assert parameters.keys() <= faceting.RESERVED_NAMES


def test_toy_facets_count_public_works_and_follow_edits(shelf, moderator):
    assert results("").counts("toy_journal") == {"Anales & Notas": 2, "1605": 1}
    assert results("").counts("toy_keyword") == {"war": 2, "wit": 1}
    people = sidebar.choices(results(""), "toy_person")
    assert [(each.label, each.count) for each in people] == [("Ana Ávila", 2), ("Luis Bravo", 1)]
    assert listed("toy_keyword=war&language=en") == [shelf[1]]
    changed = shelf[0].record | {"container-title": "1605", "keyword": "wit"}
    citations.edit(moderator, shelf[0], changed, version=1)
    assert results("").counts("toy_journal") == {"1605": 2, "Anales & Notas": 1}
    assert results("").counts("toy_keyword") == {"wit": 2, "war": 1}
    assert search(Criteria().choosing("toy_version", ["2"]))[:] == [shelf[0]]


def test_a_rare_value_is_listed_only_when_chosen(shelf, monkeypatch):
    monkeypatch.setattr(JournalFacet, "max_listed", 1)
    assert [c.count for c in sidebar.choices(results(""), "toy_journal")] == [2]
    assert [c.count for c in sidebar.choices(results("toy_journal=1605"), "toy_journal")] == [2, 1]


def test_an_id_that_no_public_work_has_is_not_named(client, shelf, moderator):
    giants = Tag.objects.get(name="giants").pk
    assert "giants" in client.get(Criteria(tag=(giants,)).url()).text
    ledger.undo(moderator, shelf[0].contribution)
    page = client.get(Criteria(tag=(giants,)).url()).text
    assert "giants" not in page
    assert "Unknown tag" in page


def test_an_address_has_one_spelling():
    query = "toy_journal=b&sort=title&year=1605&tag=1&role=user&language=es&toy_journal=a&type=book"
    assert results(query).criteria.url().partition("?")[2] == (
        "type=book&language=es&role=user&tag=1&year=1605&sort=title&toy_journal=a&toy_journal=b"
    )


def test_a_name_that_is_taken_or_malformed_is_refused():
    taken = {each.name for each in fields(Criteria)} | {*catalogue.current().table, "a b"}
    for name in taken - {"container", "publisher", "keyword", "missing", "fault", *LATER_NAMES}:
        with pytest.raises(ImproperlyConfigured, match=name):
            faceting.register(type("Toy", (JournalFacet,), {"name": name}))


def test_the_released_names_for_tags_still_answer(shelf):
    held, expected = catalogue.current(), results("").counts("tag")
    everything = held.mask_of_ids([each.pk for each in shelf])
    with pytest.warns(OldNameWarning):
        rebuilt = catalogue.Catalogue(held.epoch, held.version, held.table, {}, held.tagged)
    with pytest.warns(OldNameWarning):
        assert rebuilt.count_tags(everything) == results("").tag_counts() == expected


@pytest.mark.parametrize("name", LATER_NAMES)
def test_a_facet_named_as_a_later_parameter_is_left_out_with_a_warning(name, caplog):
    faceting.register(type("Toy", (JournalFacet,), {"name": name}))
    assert faceting.find_facet(name) is None
    assert f"The facet '{name}' is left out" in caplog.text


@every_facet
def test_its_index_lists_what_the_facet_counts(client, shelf, name):
    page = client.get(reverse("facet_index", args=[name])).context["choices"]
    assert page == sidebar.choices(search(Criteria(), broad=True), name) != []
    answer = client.get(reverse("api:facet_index", args=[name])).json()["results"]
    assert [each["count"] for each in answer] == list(results("").counts(name).values())


@pytest.mark.parametrize("is_first", [True, False])
def test_a_sites_own_facet_takes_the_place_of_a_replaceable_one(shelf, is_first):
    ours = type(faceting._registered.pop("publisher"))
    theirs = type("Theirs", (JournalFacet,), {"name": "publisher"})
    for definition in (theirs, ours) if is_first else (ours, theirs):
        faceting.register(definition)
    assert results("").counts("publisher") == {"Anales & Notas": 2, "1605": 1}


def test_values_that_differ_in_case_are_one_under_the_commonest_public_spelling(moderator):
    first = work("A", publisher="MOUTON")
    assert results("").counts("publisher") == {"MOUTON": 1}
    second, *_ = [work("B", publisher=name) for name in ("Mouton", "Zed", "Mouton", "brill", "")]
    counts = results("").counts("publisher")
    assert list(counts.items()) == [("Mouton", 3), ("brill", 1), ("Zed", 1)]
    assert results("").counts("publisher", 2) == {"Mouton": 3, "brill": 1}
    found = results("publisher=mouton&publisher=MOUTON")
    assert (len(found), found.criteria.chosen("publisher")) == (3, ("Mouton",))
    citations.edit(moderator, second, first.record, version=1)
    assert results("").counts("publisher", 1) == {"MOUTON": 3}


def test_keywords_are_divided_at_commas_semicolons_and_bars_and_count_once():
    first = work("A", keyword="nouns|Tone; tone, Thai: <i>Pronouns</i>")
    for keyword in ("tone", "1605", "|"):
        work("B", keyword=keyword)
    assert results("").counts("keyword") == {"tone": 2, "1605": 1, "nouns": 1, "Thai: Pronouns": 1}
    assert listed("keyword=NOUNS") == [first]
