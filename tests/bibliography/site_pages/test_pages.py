import re

import pytest
from django.db import connection
from django.urls import resolve
from lxml import html

from bibliography.demo import site_pages as demo
from bibliography.models import PageVersion, SitePage
from bibliography.site_pages import reading, services, standard
from escrutinio.models import SiteProfile
from moderation import overwrites
from moderation.accounts.deletion import delete_account
from moderation.errors import Conflict, NotAllowed, Refusal
from tests import factories

pytestmark = pytest.mark.django_db

LANGUAGES = ("en", "es", "fr", "ar")
EDIT = "/manage/pages/board/text/en/"


@pytest.fixture
def board(owner):
    return services.create(owner, "en", "Board", "The priest.")


def read(client, url, language="en"):
    return html.fromstring(client.get(url, headers={"Accept-Language": language}).text)


def words(page, path="//main"):
    return " ".join(" ".join(each.text_content() for each in page.xpath(path)).split())


def listed(client, within):
    return read(client, "/").xpath(f"//{within}//a[starts-with(@href, '/pages/')]/@href")


def opened(client, url):
    return {"text_version": read(client, url).xpath("//input[@name='text_version']/@value")[0]}


class TestDrafts:
    @pytest.mark.parametrize("slug", standard.PAGES)
    def test_every_site_has_them_in_every_language_marked_as_drafts(self, client, slug):
        pages = {code: read(client, f"/pages/{slug}/", code) for code in LANGUAGES}
        for code, page in pages.items():
            assert page.xpath("//div[@class='prose']/@lang") == [code]
            assert len(page.xpath("//main//p[@class='notice warning']")) == 1
        assert "This is a draft." in words(pages["en"])
        assert not SitePage.objects.exists()

    @pytest.mark.parametrize("slug", standard.PAGES)
    def test_their_translations_have_the_same_parts_and_links_that_resolve(self, slug):
        parts = {
            tuple(re.findall(r"^(?:##|[-*>|]|\d\.)|\]\(/[^)]*\)", draft.text, re.M))
            for draft in standard.drafts(slug).values()
        }
        assert len(parts) == 1
        for path in re.findall(r"\]\((/[^)]*)\)", standard.drafts(slug)["en"].text):
            assert resolve(path).url_name

    @pytest.mark.parametrize("slug", standard.PAGES)
    def test_one_that_still_leaves_a_decision_open_is_not_finished(self, owner, slug):
        for language, draft in standard.drafts(slug).items():
            with pytest.raises(Refusal, match="Replace each passage"):
                services.write(owner, slug, language, draft.title, draft.text)
            services.write(owner, slug, language, draft.title, draft.text, is_draft=True)
        assert reading.find(slug).is_draft
        for language, draft in standard.drafts(slug).items():
            decided = re.sub(r"(?m)^\*.*\*$", "Decided.", draft.text)
            page = services.write(owner, slug, language, draft.title, decided)
            assert not page.written[language].is_draft

    def test_the_sites_name_stays_text_in_them(self, client):
        SiteProfile(name="*Quijote* [1605](/x) <b>").save()
        assert words(read(client, "/pages/how-to-cite/"), "//blockquote").startswith(
            "*Quijote* [1605](/x) <b>. http"
        )

    def test_one_stays_unfinished_until_it_is_saved_as_finished_or_unpublished(self, owner):
        services.write(owner, "about", "en", "About", "Half done.", is_draft=True)
        services.write(owner, "privacy", "es", "Privacidad", "Hecho.")
        services.arrange(owner, "how-to-cite", is_published=False)
        assert [page.slug for page in reading.unfinished()] == ["about", "guidelines"]

    def test_the_owners_text_replaces_the_drafts_of_every_language(self, client, owner):
        services.write(owner, "privacy", "es", "Privacidad", "Somos el cura y el barbero.")
        page = read(client, "/pages/privacy/")
        assert words(page, "//div[@class='prose'][@lang='es']") == "Somos el cura y el barbero."
        assert "It is shown in: Spanish." in words(page)
        assert "draft" not in words(page)

    def test_the_editor_starts_from_the_draft_of_its_language(self, client_for, owner):
        services.write(owner, "about", "en", "About", "Cervantes.")
        page = read(client_for(owner), "/manage/pages/about/text/fr/")
        assert "## Périmètre" in words(page, "//textarea")

    def test_they_cannot_be_removed_and_privacy_stays_published(self, owner):
        with pytest.raises(Refusal, match="cannot be removed"):
            services.remove(owner, "about")
        with pytest.raises(Refusal, match="sign-up links to it"):
            services.arrange(owner, "privacy", is_published=False)


class TestReading:
    def test_a_reader_gets_their_language_then_the_default(self, client, owner, board):
        services.write(owner, "board", "ar", "الهيئة", "الكاهن.")
        assert words(read(client, "/pages/board/", "ar"), "//div[@dir='rtl']") == "الكاهن."
        assert words(read(client, "/pages/board/", "fr"), "//div[@lang='en']") == "The priest."
        assert words(read(client, "/pages/board/?language=ar"), "//h1") == "الهيئة"

    def test_the_menu_and_the_footer_follow_each_change(self, client, owner, board):
        standing = ["/pages/guidelines/", "/pages/how-to-cite/", "/pages/privacy/"]
        assert listed(client, "footer") == [*standing, "/pages/board/"]
        services.arrange(owner, "board", placement="menu", position=1)
        assert listed(client, "footer") == standing
        assert listed(client, "header") == ["/pages/board/", "/pages/about/"]
        services.remove(owner, "board")
        assert listed(client, "header") == ["/pages/about/"]

    def test_the_links_cost_no_query_once_they_are_read(self, client_for, user, board):
        client = client_for(user)
        client.get("/")
        asked = []

        def note(execute, sql, *rest):
            asked.append(sql)
            return execute(sql, *rest)

        with connection.execute_wrapper(note):
            assert "/pages/board/" in client.get("/search/").text
        assert asked
        assert not [sql for sql in asked if "sitepage" in sql]

    def test_an_unpublished_page_is_for_owners_alone(self, client, client_for, owner, board):
        services.arrange(owner, "board", is_published=False)
        for url in ("/pages/board/", "/api/v1/pages/board/"):
            assert client.get(url).status_code == 404
            assert client_for(factories.member(role="moderator")).get(url).status_code == 404
            assert client_for(owner).get(url).status_code == 200
        assert "board" not in client.get("/api/v1/pages/").text
        log = words(read(client, "/log/"))
        assert "The page “…” was unpublished." in log

    def test_the_sitemap_lists_what_is_published_and_finished(self, client, owner, board):
        services.create(owner, "en", "Hidden", "Text.", is_published=False)
        assert "/sitemap-pages.xml" in client.get("/sitemap.xml").text
        assert re.findall("/pages/(.*?)/", client.get("/sitemap-pages.xml").text) == ["board"]

    def test_the_add_form_links_the_scope_and_guidelines_while_published(
        self, client_for, user, owner
    ):
        def links():
            return read(client_for(user), "/add/").xpath("//main//header//a/@href")

        assert links() == ["/pages/about/", "/pages/guidelines/"]
        services.arrange(owner, "about", is_published=False)
        assert links() == ["/pages/guidelines/"]


class TestWriting:
    def test_an_owner_previews_a_page_and_then_adds_it(self, client_for, owner):
        client = client_for(owner)
        typed = {"title": "Qui sommes-nous ?", "text": "*Nous*", "language": "fr"}
        typed |= {"placement": "menu", "is_published": "on"}
        assert "<em>Nous</em>" in client.post("/manage/pages/_new/", typed | {"preview": ""}).text
        assert not SitePage.objects.exists()
        assert client.post("/manage/pages/_new/", typed).url == "/pages/qui-sommes-nous/"

    def test_the_address_outlasts_the_title(self, client, owner, board):
        services.write(owner, "board", "en", "Our editors", "The priest.")
        assert words(read(client, "/pages/board/"), "//h1") == "Our editors"

    @pytest.mark.parametrize(
        ("change", "problem"),
        [
            ({"title": "الهيئة"}, "Give an address"),
            ({"slug": "Not/here"}, "Give an address"),
            ({"slug": "privacy"}, "Another page has"),
            ({"language": "xx"}, "these languages"),
            ({"title": " "}, "Give a title"),
            ({"text": "\x00#"}, "Give a text"),
            ({"text": "x" * 50_001}, "Give a text"),
            ({"position": 1000}, "from 0 to 999"),
        ],
    )
    def test_bad_input_is_refused_with_its_cause(self, owner, change, problem):
        with pytest.raises(Refusal, match=problem):
            services.create(owner, **{"language": "en", "title": "A", "text": "B"} | change)
        assert not SitePage.objects.exists()

    def test_a_moderator_who_is_no_owner_changes_nothing(self, board):
        with pytest.raises(NotAllowed):
            services.write(factories.member(role="moderator"), "board", "en", "Mine", "Now.")

    def test_a_second_editor_is_shown_the_newer_text_and_keeps_theirs(
        self, client_for, owner, board
    ):
        client = client_for(owner)
        mine = opened(client, EDIT) | {"title": "Board", "text": "The niece."}
        services.write(None, "board", "en", "Board", "The barber.")
        # A preview must not move the form on to the newer version.
        assert mine["text_version"] in client.post(EDIT, mine | {"preview": ""}).text
        refused = client.post(EDIT, mine)
        page = html.fromstring(refused.text)
        assert refused.status_code == 409
        assert "The barber." in words(page, "//blockquote")
        assert words(page, "//textarea") == "The niece."
        mine["text_version"] = page.xpath("//input[@name='text_version']/@value")[0]
        client.post(EDIT, mine)
        assert reading.find("board").written["en"].text == "The niece."

    def test_two_editors_of_one_draft_do_not_overwrite_each_other(self, client_for, owner):
        client, url = client_for(owner), "/manage/pages/about/text/en/"
        mine = opened(client, url) | {"title": "About", "text": "Mine."}
        services.write(None, "about", "en", "About", "Theirs.")
        assert client.post(url, mine).status_code == 409

    def test_saving_the_same_words_makes_no_version(self, owner, board):
        services.write(owner, "board", "en", "Board", "The priest.\r\n")
        assert PageVersion.objects.count() == 1


class TestHistory:
    def test_it_marks_differences_and_restores_as_a_new_version(self, client_for, owner, board):
        services.write(owner, "board", "en", "Board", "The barber.")
        client = client_for(owner)
        newest, oldest = read(client, "/manage/pages/board/history/").find_class("page-change")
        assert (words(newest, ".//del"), words(newest, ".//ins")) == ("priest.", "barber.")
        form = oldest.find("form")
        client.post(form.action, dict(form.form_values()))
        texts = [version.text for version in reading.history(board)]
        assert texts == ["The priest.", "The barber.", "The priest."]

    def test_a_restore_does_not_undo_an_edit_that_it_has_not_seen(self, owner, board):
        seen = overwrites.version_of({"title": "Board", "text": "The barber."})
        services.write(owner, "board", "en", "Board", "The niece.")
        with pytest.raises(Conflict):
            services.restore(owner, board.written["en"], version=seen)

    def test_a_removed_language_can_be_brought_back_but_the_last_stays(self, owner, board):
        spanish = services.write(owner, "board", "es", "Consejo", "El cura.").written["es"]
        assert list(services.remove_language(owner, "board", "es").written) == ["en"]
        with pytest.raises(Refusal, match="only text"):
            services.remove_language(owner, "board", "en")
        assert services.restore(owner, spanish).written["es"].text == "El cura."

    def test_a_page_outlives_its_authors_account(self, client_for, owner, board):
        heir = factories.owner()
        delete_account(owner)
        history = words(read(client_for(heir), "/manage/pages/board/history/"))
        assert "Former member" in history
        assert "The priest." in history


def test_the_demo_finishes_every_draft_but_leaves_the_owners_text(owner):
    services.write(owner, "about", "en", "About", "Ours.", is_draft=True)
    demo.play(None)
    assert [page.slug for page in reading.unfinished()] == ["about"]
    for slug in ("guidelines", "how-to-cite", "privacy"):
        written = reading.find(slug).written
        assert written.keys() == set(LANGUAGES)
        assert not any(re.search(r"^\*", each.text, re.M) for each in written.values())
    assert "Until then" not in reading.find("how-to-cite").written["en"].text


def test_the_api_writes_refuses_a_stale_version_and_restores(client_for, owner):
    client, url = client_for(owner), "/api/v1/pages/board/"

    def send(method, path, **body):
        return getattr(client, method)(path, body, content_type="application/json")

    made = send("post", "/api/v1/pages/", language="en", title="Board", text="*One*").json()
    (text,) = made["texts"]
    assert (made["is_published"], text["html"]) == (True, "<p><em>One</em></p>\n")
    edit = {"title": "Board", "version": text["version"]}
    assert send("put", f"{url}texts/en/", text="Two", **edit).status_code == 200
    assert send("put", f"{url}texts/en/", text="Three", **edit).status_code == 409
    first = client.get(f"{url}versions/").json()["results"][-1]
    assert first["author"] == owner.username
    assert send("post", f"{url}versions/{first['id']}/restore/").json()["texts"] == [text]
