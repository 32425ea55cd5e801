import pytest
from django.urls import reverse

from bibliography.bulk_edits import services as bulk_edits
from bibliography.models import BulkEdit, Citation
from bibliography.spellings import services, surveys
from bibliography.spellings.fields import Field
from escrutinio.jobs import run_due
from escrutinio.models import Job
from moderation.bans import services as bans
from moderation.errors import NotAllowed, Refusal
from tests import factories

pytestmark = pytest.mark.django_db

JOURNAL = Field.CONTAINER
FULL, LOWER, SHORT = "Anales Cervantinos", "Anales cervantinos", "An. Cervant."


@pytest.fixture
def editor():
    return factories.member(role="moderator")


@pytest.fixture
def shelf():
    return [article(text) for text in (SHORT, SHORT, SHORT, FULL, FULL, LOWER)]


def article(journal, by=None):
    return factories.citation(by, type="article-journal", container_title=journal)


def listed(field=JOURNAL, containing=""):
    found = services.Spellings(field).clusters(containing)
    return [{each.text: each.count for each in cluster.spellings} for cluster in found]


def stored(field=JOURNAL):
    return [each.record[field] for each in Citation.objects.order_by("pk")]


class TestListing:
    def test_the_cluster_with_most_to_gain_is_first_and_suggests_a_full_name(self, shelf):
        for text in ("Edad de Oro",) * 7 + ("Edad de oro", "Criticón"):
            article(text)

        first, second = services.Spellings(JOURNAL).clusters()

        assert (first.texts, first.gain, first.suggested) == ([SHORT, FULL, LOWER], 3, FULL)
        assert (second.gain, second.suggested) == (1, "Edad de Oro")

    def test_any_spelling_finds_its_cluster(self, shelf):
        assert listed(containing="an cervant") == listed(containing="ANALES") == listed()
        assert listed(containing="oro") == []

    def test_volumes_and_years_are_read_from_the_works(self):
        for text, volume, year in (("MLN", "77", "1962"), ("Modern Language Notes", "70", "1955")):
            factories.citation(container_title=text, volume=volume, issued=year)

        assert listed() == [{"MLN": 1, "Modern Language Notes": 1}]

    def test_only_public_works_count(self, editor):
        article(FULL)
        article(LOWER, factories.member())
        other = factories.member(role="moderator")
        article(SHORT, other)
        assert listed() == [{FULL: 1, SHORT: 1}]

        other.role = "user"
        other.save()
        bans.ban(editor, other, reason="Spam.")

        assert listed() == []


class TestUnifying:
    def test_a_mended_cluster_goes_and_an_undo_brings_it_back(self, editor, shelf):
        before = listed()
        edit = services.unify(editor, JOURNAL, [SHORT, FULL, LOWER], FULL)
        assert (edit.matched, listed()) == (4, before)

        bulk_edits.start(editor, edit)
        assert (stored(), listed()) == ([FULL] * 6, [])

        bulk_edits.undo(editor, edit)
        assert listed() == before

    def test_one_keyword_changes_and_its_neighbours_stay(self, editor):
        for keywords in ("irony, windmills", "windmills|windmills of Spain", "windmill"):
            factories.citation(keyword=keywords)

        bulk_edits.start(editor, services.unify(editor, Field.KEYWORD, ["windmills"], "windmill"))

        assert stored("keyword") == ["irony, windmill", "windmill|windmills of Spain", "windmill"]

    @pytest.mark.parametrize(
        ("texts", "chosen", "cause"),
        [
            ([SHORT], " ", "Choose the right spelling"),
            ([FULL], FULL, "Tick at least one"),
            (["Criticón"], FULL, "No work has"),
            ([str(n) for n in range(51)], FULL, "at most 50 spellings"),
            (["a\x00"], FULL, "at most 500 characters"),
        ],
    )
    def test_a_refusal_names_its_cause(self, editor, shelf, texts, chosen, cause):
        with pytest.raises(Refusal, match=cause):
            services.unify(editor, JOURNAL, texts, chosen)

    def test_only_a_moderator_unifies_or_dismisses(self, shelf):
        member = factories.member(role="collaborator")
        with pytest.raises(NotAllowed):
            services.unify(member, JOURNAL, [SHORT], FULL)
        with pytest.raises(NotAllowed):
            services.dismiss(member, JOURNAL, [SHORT, FULL])


class TestDismissing:
    def test_a_cluster_returns_only_with_a_new_spelling(self, editor, shelf):
        services.dismiss(editor, JOURNAL, [SHORT, FULL, LOWER])
        article(FULL)
        assert listed() == []
        bulk_edits.start(editor, services.unify(editor, JOURNAL, [LOWER], FULL))
        assert listed() == []

        article("Anal. Cerv.")

        assert listed() == [{FULL: 4, SHORT: 3, "Anal. Cerv.": 1}]

    def test_it_holds_for_one_field(self, editor, shelf):
        services.dismiss(editor, Field.SERIES, [SHORT, FULL, LOWER])

        assert len(listed()) == 1


class TestOnALargeSite:
    @pytest.fixture(autouse=True)
    def large(self, monkeypatch, shelf):
        monkeypatch.setattr(surveys, "AT_ONCE", 4)

    def test_one_job_finds_the_clusters(self, editor, client_for):
        page = client_for(editor).get(reverse("spellings"))
        answer = client_for(editor).get(reverse("api:spelling_clusters"))
        assert "being gathered" in page.text
        assert (answer.json()["count"], answer["Retry-After"]) == (0, "10")
        assert Job.objects.filter(task__endswith="survey_spellings").count() == 1

        run_due()

        assert listed() == [{SHORT: 3, FULL: 2, LOWER: 1}]
        assert not services.Spellings(JOURNAL).is_surveying

    def test_counts_are_exact_before_the_job_has_run_again(self, editor):
        surveys.make(JOURNAL)
        bulk_edits.start(editor, services.unify(editor, JOURNAL, [SHORT], FULL))
        article("Anal. Cerv.")
        assert listed() == [{FULL: 5, LOWER: 1}]

        run_due()

        assert listed() == [{FULL: 5, LOWER: 1, "Anal. Cerv.": 1}]

    def test_after_too_many_changes_nothing_stale_is_shown(self, editor):
        surveys.make(JOURNAL)
        bulk_edits.start(editor, services.unify(editor, JOURNAL, [SHORT, FULL, LOWER], "Anales"))

        assert listed() == []
        with pytest.raises(Refusal, match="being gathered"):
            services.unify(editor, JOURNAL, ["Anales"], FULL)


class TestPages:
    @pytest.fixture
    def client(self, client_for, editor):
        return client_for(editor)

    def test_a_typed_spelling_replaces_the_ticked_ones_only(self, client, editor, shelf):
        sent = {"ticked": [FULL, LOWER], "chosen": FULL, "typed": "Anales"}

        response = client.post(reverse("unify_spellings"), sent)

        edit = BulkEdit.objects.get()
        assert response.url == edit.get_absolute_url()
        bulk_edits.start(editor, edit)
        assert stored() == [SHORT] * 3 + ["Anales"] * 3

    def test_a_refused_form_keeps_what_was_typed(self, client, shelf):
        page = client.post(reverse("unify_spellings"), {"shown": [FULL, SHORT], "typed": "Anales"})

        assert "Tick at least one spelling" in page.text
        assert 'name="typed" value="Anales"' in page.text
        assert f'name="ticked" value="{SHORT}">' in page.text

    def test_spellings_in_no_cluster_can_be_found_together(self, client):
        for place in ("Moscow", "Moskva", "Madrid"):
            factories.citation(publisher_place=place)

        page = client.get(reverse("spellings"), {"field": Field.PLACE, "q": "moscow OR moskva"})

        assert [each.text for each in page.context["matching"]] == ["Moscow", "Moskva"]
        assert 'name="ticked" value="Moskva">' in page.text

    def test_a_spelling_lists_exactly_its_works(self, client, shelf):
        page = client.get(reverse("spelling_works"), {"spelling": LOWER})

        assert page.context["works"] == shelf[-1:]

    def test_not_the_same_is_taken_back(self, client, shelf):
        client.post(reverse("dismiss_spellings"), {"shown": [SHORT, FULL, LOWER]})
        assert "No clusters are waiting" in client.get(reverse("spellings")).text
        [dismissal] = client.get(reverse("dismissed_spellings")).context["page"]

        client.post(reverse("restore_spellings", args=[dismissal.pk]))

        assert len(listed()) == 1

    def test_an_unknown_field_is_not_found(self, client):
        assert client.get(reverse("spellings"), {"field": "title"}).status_code == 404


def test_the_api_lists_dismisses_restores_and_unifies(client_for, editor, shelf):
    client = client_for(editor)

    def results(name, **query):
        return client.get(reverse(f"api:{name}"), query).json()["results"]

    def post(name, **body):
        return client.post(reverse(f"api:{name}"), body, content_type="application/json").json()

    [cluster] = results("spelling_clusters")
    assert (cluster["suggested"], cluster["gain"]) == (FULL, 3)
    assert results("spellings", q="anales") == cluster["spellings"][1:]
    dismissal = post("dismissed_clusters", spellings=[SHORT, FULL, LOWER])
    assert (results("spelling_clusters"), results("dismissed_clusters")) == ([], [dismissal])
    client.delete(reverse("api:dismissed_cluster", args=[dismissal["id"]]))
    assert results("spelling_clusters") == [cluster]

    edit = post("unify_spellings", spellings=[SHORT], chosen=FULL)

    assert BulkEdit.objects.get(pk=edit["id"]).matched == 3
