"""Visitors are answered from memory, and never with anything outdated or anybody else's."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.http import HttpResponse
from django.test import Client, RequestFactory
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from bibliography import citations
from bibliography.groups import services as groups
from bibliography.models import Citation
from escrutinio.models import ChangeMark, Job, SiteProfile
from escrutinio.page_cache import data_version, middleware
from escrutinio.page_cache.store import PageStore, StoredPage
from moderation.bans import services as bans
from tests import factories
from tests.escrutinio.processes import get
from tests.routes import all_routes
from tests.routes.world import World

# They tell the time, or are for one person.
NOT_CACHED = {"healthz", "oai", "unsubscribe"}
# What is "dated in the future" depends on the clock.
NOT_CACHED |= {"worklists", "worklist", "api:worklists", "api:worklist"}


@pytest.fixture(autouse=True)
def caching(settings):
    settings.PAGE_CACHE_MEGABYTES = 1
    settings.ALLOWED_HOSTS = ["*"]


@pytest.fixture
def work(moderator):
    return factories.citation(moderator, title="Windmills of La Mancha", by="Ejemplo, Ana")


def visit(client, url, **headers):
    """The response, and whether a view made it: the cache's own query is the only other one."""
    with CaptureQueriesContext(connection) as queries:
        response = client.get(url, headers=headers)
    return response, any("changemark" not in str(query["sql"]) for query in queries)


class TestWhatIsCached:
    @pytest.mark.thorough
    def test_every_public_address_is_served_again_from_memory(self, db, settings):
        settings.PAGE_CACHE_MEGABYTES = 64
        world, client, drawn_again = World(factories.member()), Client(), set()
        public = [r for r in all_routes() if r.method == "get" and "anonymous" in r.who]
        for route in public:
            client.cookies.clear()
            first = client.get(url := route.url(world))
            if first.status_code != 200 or first.streaming or first.cookies:
                assert route.name not in ("home", "search", "citation", "api:citations")
                continue
            second, is_drawn = visit(client, url)
            if is_drawn:
                drawn_again.add(route.name)
            else:
                assert second.content == first.content
                assert {**second.headers, "X-Request-ID": ""} == {
                    **first.headers,
                    "X-Request-ID": "",
                }
        assert len(public) > 50
        assert drawn_again <= NOT_CACHED

    def test_languages_formats_hosts_and_fragments_are_kept_apart(self, client, work):
        url = work.get_absolute_url()
        assert 'lang="en"' in client.get(url).text[:200]
        assert 'lang="es"' in client.get(url, headers={"Accept-Language": "es"}).text[:200]
        assert client.get(url, headers={"Accept": "application/x-bibtex"}).text.startswith("%")
        client.cookies["django_language"] = "ar"
        assert 'lang="ar"' in client.get(url).text[:200]
        for host in ("one.example", "two.example"):
            assert host in client.get("/api/v1/", headers={"Host": host}).text
        cite = reverse("cite", args=[work.pk])
        assert "<html" in client.get(cite).text
        assert "<html" not in client.get(cite, headers={"HX-Request": "true"}).text

    def test_a_members_page_reaches_no_visitor_nor_a_visitors_page_a_member(self, client, user):
        for _ in range(2):
            client.force_login(user)
            assert "sancho" in client.get("/").text
            client.cookies.clear()
            assert "sancho" not in client.get("/").text

    def test_a_token_is_never_answered_as_a_visitor(self, client, work):
        url = reverse("api:citations")
        assert client.get(url).status_code == 200
        assert client.get(url, headers={"Authorization": "Bearer wrong"}).status_code == 401

    def test_a_message_is_shown_once_and_to_its_own_visitor(self, client, user):
        client.get("/")
        client.force_login(user)
        client.post(reverse("account_logout"))
        client.cookies.pop("sessionid")
        assert "You have signed out" in client.get("/").text
        client.cookies.clear()
        assert "You have signed out" not in client.get("/").text

    def test_each_visitor_gets_a_csrf_token_of_their_own(self, db, client):
        tokens = set()
        for _ in range(2):
            client.cookies.clear()
            tokens.add(client.get(reverse("account_login")).cookies["csrftoken"].value)
        assert len(tokens) == 2

    def test_a_visitor_switches_language_on_a_cached_page(self, work):
        client = Client(enforce_csrf_checks=True)
        assert not client.get("/").cookies
        switched = client.post(reverse("set_language"), {"language": "es"}, follow=True)
        assert 'lang="es"' in switched.text[:200]

    def test_a_members_switch_of_language_still_needs_the_token(self, user):
        client = Client(enforce_csrf_checks=True)
        client.force_login(user)
        assert client.post(reverse("set_language"), {"language": "es"}).status_code == 403

    def test_a_page_that_reads_an_ignored_table_is_not_kept(self, db):
        cached = middleware.PageCacheMiddleware(lambda _: HttpResponse(str(Job.objects.count())))
        before = int(cached(RequestFactory().get("/")).content)
        Job.objects.create(task="anything")
        assert int(cached(RequestFactory().get("/")).content) == before + 1

    def test_the_ignored_tables_exist(self, settings):
        assert {m._meta.db_table for m in apps.get_models()} > settings.PAGE_CACHE_IGNORED_TABLES

    def test_the_apis_limit_counts_cached_answers(self, client, work, settings):
        settings.API_REQUESTS_A_MINUTE = {"anonymous": 3, "member": 3}
        asked = [client.get(reverse("api:citations"), REMOTE_ADDR="192.0.2.77") for _ in range(4)]
        assert [each.status_code for each in asked] == [200, 200, 200, 429]

    def test_a_page_is_drawn_again_after_an_hour(self, client, work, monkeypatch):
        client.get("/")
        monkeypatch.setattr(middleware, "MAX_AGE_SECONDS", 1e-6)
        assert visit(client, "/")[1]


class TestConditionalRequests:
    ADDRESSES = ("/", "/search/?q=windmills", "/search/feed/", "/sitemap.xml", "/api/v1/citations/")

    @pytest.mark.parametrize("url", ADDRESSES)
    @pytest.mark.parametrize("weak", ["", "W/"])
    def test_a_process_that_never_drew_the_page_answers_without_drawing_it(self, work, url, weak):
        etag = Client().get(url)["ETag"]
        response, is_drawn = visit(Client(), url, if_none_match=weak + etag)
        assert (response.status_code, response["ETag"], is_drawn) == (304, etag, False)

    def test_one_pages_etag_is_no_use_for_another(self, client, work):
        etag = client.get("/")["ETag"]
        assert client.get("/search/", headers={"If-None-Match": etag}).status_code == 200

    def test_only_a_change_that_shows_sends_the_page_again(self, client, work, moderator):
        known = {"If-None-Match": client.get("/search/feed/")["ETag"]}
        factories.member()
        assert client.get("/search/feed/", headers=known).status_code == 304
        factories.citation(moderator, title="Fulling Mills")
        assert "Fulling Mills" in client.get("/search/feed/", headers=known).text

    def test_a_restart_outdates_etags(self, work, monkeypatch):
        etag = Client().get("/")["ETag"]
        monkeypatch.delenv("_ESCRUTINIO_RUN_ID")
        assert visit(Client(), "/", if_none_match=etag)[1]


class TestInvalidation:
    def test_an_edit_shows_at_once(self, client, work, moderator):
        urls = [work.get_absolute_url(), "/", "/search/feed/", reverse("api:citations")]
        assert all("Windmills" in client.get(url).text for url in urls)
        citations.edit(moderator, work, work.record | {"title": "Giants"}, version=work.version)
        assert all("Giants" in client.get(url).text for url in urls)

    def test_a_ban_hides_at_once(self, client, moderator):
        spammer = factories.member(role="moderator")
        url = factories.citation(spammer).get_absolute_url()
        type(spammer).objects.filter(pk=spammer.pk).update(role="user")
        spammer.refresh_from_db()
        etag = client.get(url)["ETag"]
        bans.ban(moderator, spammer, reason="Spam")
        assert client.get(url).status_code == 404
        assert client.get(url, headers={"If-None-Match": etag}).status_code == 404

    def test_a_group_made_private_is_gone_at_once(self, client, moderator):
        group = groups.create(moderator, name="Millers", access="open")
        assert client.get(group.get_absolute_url()).status_code == 200
        groups.edit(moderator, group, name="Millers", description="", access="private")
        assert client.get(group.get_absolute_url()).status_code == 404

    @pytest.mark.parametrize(
        "write",
        [
            lambda: SiteProfile.objects.create(),
            lambda: Citation.objects.update(year=1605),
            lambda: connection.cursor().execute("  delete from bibliography_credit"),
            lambda: connection.cursor().execute(
                "WITH one AS (SELECT 1)\nUPDATE bibliography_citation SET year = 1"
            ),
        ],
    )
    def test_any_write_outside_a_transaction_changes_the_version(self, transactional_db, write):
        factories.citation(by="Ejemplo, Ana")
        before = data_version.current()
        write()
        assert in_another_connection(data_version.current) != before

    def test_a_write_after_a_savepoint_was_rolled_back_still_counts(self, transactional_db):
        SiteProfile.objects.create()
        before = data_version.current()
        with transaction.atomic():
            with transaction.atomic():
                SiteProfile.objects.update(name="Undone")
                transaction.set_rollback(True)
            SiteProfile.objects.update(name="Kept")
            assert in_another_connection(data_version.current) == before
        assert in_another_connection(data_version.current) != before

    def test_what_changes_nothing_shown_leaves_the_version(self, client, work):
        before = data_version.current()
        Job.objects.create(task="anything")
        Citation.objects.filter(pk=0).update(year=1605)
        client.session.save()
        assert data_version.current() == before

    @pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer")
    def test_writers_do_not_wait_for_one_another(self, transactional_db):
        both_have_written = threading.Barrier(2)

        def write(member):
            with transaction.atomic():
                member.save()
                both_have_written.wait(timeout=30)
            connection.close()

        members = [factories.member(), factories.member()]
        with ThreadPoolExecutor(2) as pool:
            for _ in range(3):
                list(pool.map(write, members))
        assert ChangeMark.objects.count() == 2


def in_another_connection(function):
    def call():
        try:
            return function()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(call).result()


def test_a_crawler_neither_fills_the_store_nor_displaces_what_people_read():
    store, page = PageStore(100_000), StoredPage.of(HttpResponse("A page"))
    store.get("1", "home")
    store.put("1", "home", page)
    store.get("1", "home")
    for number in range(5000):
        store.put("1", f"crawled {number}", page)
    assert store.get("1", "home") == page
    kept = sum(store.get("1", f"crawled {number}") is not None for number in range(5000))
    assert 0 < kept <= 100_000 / page.size()


@pytest.mark.parametrize(
    "served", ["site", pytest.param("site_with_redis", marks=pytest.mark.service)]
)
def test_a_change_made_by_any_process_reaches_every_other(request, site, served):
    request.getfixturevalue(served)
    making = "from tests.factories import *\n"
    work = site.shell(f"{making}print(citation(title='Windmills').pk)")
    urls = [f"{site.serve()[1]}/citations/{work}/" for _ in range(2)]
    etags = [get(url).headers["ETag"] for url in urls]
    assert [get(u, **{"If-None-Match": e}).status for u, e in zip(urls, etags, strict=True)] == [
        304,
        304,
    ]
    site.shell(
        f"{making}from bibliography.models import Citation\n"
        f"work = Citation.objects.get(pk={work})\n"
        "editor = member(role='moderator')\n"
        "citations.edit(editor, work, record(title='Giants'), version=work.version)"
    )
    for url, etag in zip(urls, etags, strict=True):
        assert b"Giants" in get(url).read()
        assert get(url, **{"If-None-Match": etag}).status == 200
