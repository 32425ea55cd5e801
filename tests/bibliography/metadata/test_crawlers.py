import re
from xml.etree.ElementTree import fromstring

from django.utils.html import strip_tags

from bibliography.metadata import sitemaps
from bibliography.models import Person
from bibliography.tags import services as tags
from tests import factories


def locations(client, url):
    return [each.text for each in fromstring(client.get(url).content).iterfind("*/{*}loc")]


def mapped(client):
    return [url for part in locations(client, "/sitemap.xml") for url in locations(client, part)]


def may_crawl(robots, path):
    matching = [
        (len(rule), verb == "Allow")
        for verb, rule in re.findall(r"^(Allow|Disallow): (.+)$", robots, re.M)
        if re.match(re.escape(rule).replace(r"\*", ".*"), path)
    ]
    return max(matching, default=(0, True))[1]


def test_sitemaps_list_each_public_page_once(client, moderator, settings, monkeypatch):
    monkeypatch.setattr(sitemaps, "IDS_PER_SITEMAP", 2)
    works = [factories.citation(moderator, by="Ejemplo, Ana") for _ in range(5)]
    [tagging] = tags.add(moderator, works[0], ["mills"])
    tagging.refresh_from_db()
    pages = [*works, Person.objects.get(), tagging.tag]
    assert mapped(client) == [settings.SITE_URL + page.get_absolute_url() for page in pages]
    assert len(locations(client, "/sitemap.xml")) == 5


def test_sitemaps_leave_out_what_is_not_public(client_for, moderator, secret, settings):
    work = factories.citation(moderator)
    tags.add(factories.member(), work, ["pending"])
    assert mapped(client_for(moderator)) == [settings.SITE_URL + work.get_absolute_url()]


def test_a_sitemap_of_nothing_is_not_found(client, db):
    for name in ("citations-0", "citations-1", f"citations-{'9' * 30}", "members-1"):
        assert client.get(f"/sitemap-{name}.xml").status_code == 404


def test_robots_may_read_pages_but_not_facets_exports_or_forms(client, settings, db):
    robots = client.get("/robots.txt").text
    assert f"Sitemap: {settings.SITE_URL}/sitemap.xml" in robots
    welcome = ["/", "/citations/7/", "/authors/7/?page=2", "/search/", "/search/feed/?q=a"]
    barred = ["/search/?type=book", "/search/?page=2&type=book", "/search/export/", "/add/"]
    barred += ["/citations/7/download/ris/", "/citations/7/suggest/", "/accounts/login/"]
    assert [path for path in welcome + barred if may_crawl(robots, path)] == welcome


def test_the_opensearch_templates_find_works(client, moderator):
    factories.citation(moderator, title="Molinos de viento")
    urls = fromstring(client.get("/opensearch.xml").content).findall("{*}Url")
    assert len(urls) == 3
    for url in urls:
        response = client.get(url.get("template").format(searchTerms="molinos"))
        assert response["Content-Type"].startswith(url.get("type"))
        assert "Molinos de viento" in strip_tags(response.text)
