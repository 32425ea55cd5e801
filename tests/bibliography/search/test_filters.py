"""The filters by language, date added and missing field."""

from datetime import UTC, date, datetime, timedelta

import pytest
from django.http import QueryDict
from django.utils import timezone

from bibliography import citations
from bibliography.search import index
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from bibliography.translations import services as translations
from moderation import ledger
from moderation.bans import services as bans
from moderation.models import Contribution
from tests.bibliography.search.helpers import results, work

pytestmark = pytest.mark.django_db


def broad(query):
    return search(Criteria.from_params(QueryDict(query)), broad=True)


def titles(found):
    return sorted(map(str, found))


class TestLanguage:
    @pytest.fixture(autouse=True)
    def shelf(self, user, moderator):
        work("English", language="en")
        work("Unstated")
        self.spanish, waiting = work("Spanish", language="es"), work("French", language="fr")
        self.translation = translations.translate(user, self.spanish, "en", "In English")
        ledger.vote(moderator, self.translation.contribution, approves=True)
        translations.translate(user, waiting, "en", "Not approved")

    def test_translated_titles_count_on_the_page_and_elsewhere_only_when_asked(self):
        for found in (broad("language=en"), results("language=en&translated=yes")):
            assert titles(found) == ["English", "Spanish"]
            assert found.counts("language")["en"] == 2
        for found in (results("language=en"), broad("language=en&translated=no")):
            assert titles(found) == ["English"]
            assert found.counts("language")["en"] == 1

    def test_each_count_is_that_of_its_results(self, moderator):
        translations.translate(moderator, self.spanish, "en", "In English again")
        translations.translate(moderator, self.spanish, "ar", "بالعربية")
        counts = broad("").counts("language")
        assert counts == {"en": 2, "es": 1, "fr": 1, "ar": 1, "none": 1}
        assert {code: len(broad(f"language={code}")) for code in counts} == counts
        assert results("").counts("language") == {"en": 1, "es": 1, "fr": 1}

    def test_a_work_that_takes_the_language_of_its_translation_counts_once(self, moderator):
        citations.edit(moderator, self.spanish, self.spanish.record | {"language": "en"}, version=1)
        assert broad("").counts("language")["en"] == 2

    def test_a_translation_stops_counting_during_a_ban(self, user, moderator):
        assert len(broad("language=en")) == 2
        ban = bans.ban(moderator, user, reason="Spam")
        assert titles(broad("language=en")) == ["English"]
        bans.lift(moderator, ban)
        assert len(broad("language=en")) == 2

    def test_the_page_offers_the_works_that_state_no_language(self, client):
        assert "No language stated (1)" in client.get("/search/").text
        page = client.get("/search/?language=fr")
        assert "1 work states no language." in page.text
        wider = client.get(page.context["language_notes"].unstated.url)
        assert titles(wider.context["page"]) == ["French", "Unstated"]
        assert "states no language" not in wider.text

    def test_the_page_turns_translated_titles_off_and_on(self, client):
        page = client.get("/search/?language=en")
        assert "1 work matches the language only by a translated title." in page.text
        without = client.get(page.context["language_notes"].translated.url)
        assert titles(without.context["page"]) == ["English"]
        assert "translated=yes" not in without.text
        assert without.context["language_notes"].translated.url == "/search/?language=en"

    def test_the_export_and_the_feed_cover_what_the_page_shows(self, client):
        page = client.get("/search/?language=en").text.replace("&amp;", "&")
        export = "/search/export/?language=en&format=ris&translated=yes"
        feed = "/search/feed/?language=en&translated=yes"
        assert f'"{export}"' in page
        assert f'"{feed}"' in page
        assert client.get(export).getvalue().count(b"TY  - ") == 2
        assert client.get(feed).text.count("<entry>") == 2


class TestDateAdded:
    def added(self, title, moment):
        made = work(title)
        Contribution.objects.filter(pk=made.contribution_id).update(decided_at=moment)
        index.touch([made.pk])

    def test_both_ends_are_whole_days_in_the_sites_time_zone(self, client, settings):
        settings.TIME_ZONE = "Asia/Tokyo"
        self.added("Eve", datetime(2024, 1, 30, 14, 59, tzinfo=UTC))
        self.added("Dawn", datetime(2024, 1, 30, 15, 0, tzinfo=UTC))
        self.added("Night", datetime(2024, 1, 31, 14, 59, 59, tzinfo=UTC))
        self.added("Morrow", datetime(2024, 1, 31, 15, 0, tzinfo=UTC))
        assert titles(results("added_from=2024-01-31&added_to=2024-01-31")) == ["Dawn", "Night"]
        assert titles(results("added_to=2024-01-30")) == ["Eve"]
        assert len(results("added_from=2024-02-01&added_to=2024-01-31")) == 3
        assert client.get("/api/v1/citations/?added_from=2024-02-01").json()["count"] == 1
        assert "Added since Feb. 1, 2024" in client.get("/search/?added_from=2024-02-01").text

    @pytest.mark.parametrize(
        "query",
        ["added_from=2024-02-30", "added_to=soon", "added_from=0001-01-01&added_to=9999-12-31"],
    )
    def test_a_malformed_or_extreme_day_keeps_everything(self, client, query):
        work("Any")
        assert len(client.get(f"/search/?{query}").context["page"]) == 1

    def test_a_quick_link_holds_no_date_and_its_answer_is_never_kept(self, client):
        self.added("Old", timezone.now() - timedelta(days=9))
        work("New")
        week = client.get("/search/?type=book&added_to=2999-01-01").context["recent_days"][0]
        assert week.url == "/search/recent/7/?type=book"
        answer = client.get(week.url)
        assert "no-store" in answer["Cache-Control"]
        page = client.get(answer["Location"]).context
        assert titles(page["page"]) == ["New"]
        assert isinstance(page["criteria"].added_from, date)
        assert client.get("/search/recent/99999999999/").status_code == 404


def test_a_field_is_missing_only_from_the_types_that_should_have_it(moderator):
    whole = {"year": 1605, "language": "es", "abstract": "A", "keyword": "k", "author": ["Ana"]}
    work("Book", **whole, publisher="Cuesta", ISBN="9780306406157")
    work("Bare", editor=["Luis"])
    work("Film", type="motion_picture", **whole | {"author": []}, URL="https://example.org/")
    article = work("Article", type="article-journal", **whole, DOI="10.1000/1")
    lacking = {name: titles(results(f"missing={name}")) for name in results("").counts("missing")}
    assert lacking == {
        **{n: ["Bare"] for n in ("date", "language", "abstract", "keyword", "publisher")},
        **{"identifier": ["Bare"], "author": ["Film"]},
        **{"container": ["Article"], "pages": ["Article"]},
        "subject": titles(results("")),
    }
    assert titles(results("missing=date&missing=pages")) == ["Article", "Bare"]
    citations.edit(moderator, article, article.record | {"page": "1-9"}, version=1)
    assert titles(results("missing=pages")) == []
    assert titles(results("missing=container")) == ["Article"]
