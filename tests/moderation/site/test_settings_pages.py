"""The owners' forms of settings, their history, and the same in the API."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from escrutinio.api import throttling
from escrutinio.models import SiteProfile
from escrutinio.site_settings import DECLARED, site_settings
from moderation.models import LogEntry, Member
from moderation.site import settings as service
from moderation.site.wording import WordedChange
from tests import factories
from tests.api.clients import JSON, error, with_token

MODERATION = "/manage/moderation/"


@pytest.fixture
def browser(client_for, owner):
    return client_for(owner)


def shown(browser, address):
    """What the page's form would send if it were left alone."""
    return sent_by(browser.get(address).context["form"])


def sent_by(form):
    return {each.name: each.value() for each in form if each.value() not in (None, False)}


@pytest.mark.parametrize(
    "page", ["moderation", "limits", "languages", "citation-styles", "look-ups"]
)
def test_a_form_that_is_left_alone_stores_nothing(browser, page):
    address = f"/manage/{page}/"
    assert "Nothing was changed" in browser.post(address, shown(browser, address), follow=True).text
    assert not service.history()


def test_a_form_stores_what_was_changed_and_can_go_back_to_the_defaults(browser):
    assert "Back to the defaults" not in browser.get(MODERATION).text
    page = browser.post(MODERATION, shown(browser, MODERATION) | {"max_quorum": 2}, follow=True)
    assert "Saved" in page.text
    assert SiteProfile.current().setting_texts == {"max_quorum": "2"}
    browser.post(MODERATION, shown(browser, MODERATION) | {"max_quorum": "", "reset": ""})
    assert SiteProfile.current().setting_texts == {}


def test_a_stale_form_keeps_what_was_typed_and_can_be_sent_again(browser):
    typed = shown(browser, MODERATION) | {"max_quorum": 2}
    service.change(None, {"approval_policy": "jury"})
    page = browser.post(MODERATION, typed)
    assert "Someone changed these settings" in page.text
    assert (site_settings.max_quorum, page.context["form"]["max_quorum"].value()) == (5, "2")
    browser.post(MODERATION, typed | {"seen": page.context["form"]["seen"].value()})
    assert (site_settings.max_quorum, site_settings.approval_policy) == (2, "quorum")


@pytest.mark.parametrize(
    ("page", "first", "second"),
    [
        ("moderation", {"approval_policy": "jury", "blind_moderation": True}, {"max_quorum": 2}),
        ("moderation", {"max_quorum": 3, "blind_moderation": True}, {"max_quorum": 2}),
        ("languages", {"languages": ["en", "fr"]}, {"default_language": "fr"}),
        ("rules", {"role_policy": {"keep_share": 0.5}, "standing": "beta"}, {"quality": "beta"}),
    ],
)
def test_saving_again_keeps_what_only_the_first_owner_changed(browser, page, first, second):
    address = f"/manage/{page}/"
    typed = shown(browser, address) | second
    service.change(None, first)
    warned = browser.post(address, typed)
    assert "Someone changed these settings" in warned.text
    assert browser.post(address, sent_by(warned.context["form"])).status_code == 302
    assert {name: DECLARED[name].value for name in first | second} == first | second


def test_the_page_names_the_variable_that_wins_and_saves_the_rest(browser, monkeypatch):
    monkeypatch.setenv("ESCRUTINIO_MAX_QUORUM", "5")
    assert "environment variable ESCRUTINIO_MAX_QUORUM" in browser.get(MODERATION).text
    browser.post(MODERATION, {"approval_policy": "jury", "max_quorum": 2})
    assert SiteProfile.current().setting_texts == {"approval_policy": "jury"}


def test_an_unusable_value_is_explained_and_saving_replaces_it(browser):
    SiteProfile(settings={"citation_styles": '{"uninstalled": "U"}'}).save()
    address = reverse("manage_citation_styles")
    assert "No citation style named “uninstalled”" in browser.get(address).text
    page = browser.post(address, shown(browser, address), follow=True)
    assert "can no longer be used" not in page.text


def test_limits_bind_members_and_the_api(browser, user):
    typed = {"user-pending": 1, "api_anonymous": 10**6, "api_member": 1}
    browser.post(reverse("manage_limits"), typed)
    assert site_settings.limits == {"user": {"pending": 1}}
    client = with_token(user)
    # An earlier test's member may have had the same id.
    throttling._in_this_process.clear()
    assert [client.get("/api/v1/me/").status_code for _ in range(2)] == [200, 429]


def test_a_style_is_found_added_and_made_the_default(browser, client):
    address = reverse("manage_citation_styles") + "?q=ieee"
    chosen = {"citation_styles": ["apa", "ieee"], "default_citation_style": "ieee"}
    browser.post(address, shown(browser, address) | chosen | {"label-apa": "APA 7"})
    assert site_settings.citation_styles["apa"] == "APA 7"
    offered = client.get("/api/v1/styles/").json()["results"]
    assert [style["name"] for style in offered] == ["apa", "ieee"]
    assert site_settings.default_citation_style == "ieee"


@pytest.mark.parametrize(
    ("cookie", "header", "expected"),
    [("", "", "es"), ("", "en, fr-CA;q=0.5", "fr"), ("ar", "fr", "fr"), ("fr", "es", "fr")],
)
def test_a_visitor_gets_a_language_that_is_on_offer(db, client, cookie, header, expected):
    service.change(None, {"languages": "es,fr", "default_language": "es"})
    client.cookies["django_language"] = cookie
    page = client.get("/", headers={"Accept-Language": header})
    assert page["Content-Language"] == expected
    assert 'name="language" value="en"' not in page.text


def test_a_members_withdrawn_language_holds_again_when_it_returns(client_for, mailoutbox):
    member = factories.member(language="ar")
    change = service.change(None, {"languages": "en,es"})
    assert client_for(member).get("/")["Content-Language"] == "en"
    Client().post(reverse("account_reset_password"), {"email": member.email})
    assert "Password" in mailoutbox[0].subject
    service.revert(None, change)
    assert client_for(Member.objects.get(pk=member.pk)).get("/")["Content-Language"] == "ar"


def test_cached_pages_and_their_etags_follow_and_a_hit_reads_no_settings(db, settings):
    settings.PAGE_CACHE_MEGABYTES = 1
    client = Client()
    etag = client.get("/log/")["ETag"]
    with CaptureQueriesContext(connection) as queries:
        assert client.get("/log/", headers={"If-None-Match": etag}).status_code == 304
    assert len(queries) == 1
    service.change(None, {"default_language": "fr"})
    page = client.get("/log/", headers={"If-None-Match": etag})
    assert (page.status_code, page["Content-Language"]) == (200, "fr")


def test_every_default_has_words_unless_the_environment_hides_it(db, monkeypatch):
    monkeypatch.setenv("ESCRUTINIO_MAX_QUORUM", "9")
    details = {"settings": {name: {"before": None, "after": None} for name in DECLARED}}
    words = {label: before for label, before, _ in WordedChange(LogEntry(details=details)).rows}
    assert words["Blind moderation"] == "The default (Off)"
    assert words["Most votes needed"] == words["How roles are earned"] == "The default"


def test_the_history_reverts_and_warns_of_a_later_change(browser, owner):
    first = service.change(owner, {"approval_policy": "jury", "max_quorum": 2})
    service.change(None, {"max_quorum": 3, "limits": {"user": {"report": 5}}})
    page = browser.get(reverse("settings_history")).text
    assert "Reports a day (User): 5" in page
    assert "<td><bdi>The default (Collaborators)</bdi></td><td><bdi>Juries</bdi></td>" in page
    assert "<td><bdi>The default (5)</bdi></td><td><bdi>2</bdi></td>" in page
    assert "Changed again since: Most votes needed" in page
    address = reverse("revert_settings", args=[first.pk])
    assert "Changed again since" in browser.post(address, follow=True).text
    assert site_settings.approval_policy == "jury"
    browser.post(address, {"overwrite": "1"})
    assert (site_settings.approval_policy, site_settings.max_quorum) == ("quorum", 5)


def test_only_an_owners_menu_leads_to_the_owners_pages(browser, client_for, moderator):
    assert 'href="/manage/"' in browser.get("/").text
    assert 'href="/manage/"' not in client_for(moderator).get("/").text


def test_the_admin_cannot_change_a_setting(browser):
    service.change(None, {"max_quorum": 2})
    address = reverse("admin:escrutinio_siteprofile_change", args=[1])
    browser.post(address, {"name": "Lope", "is_blind": "on", "settings": "{}"})
    assert SiteProfile.current().setting_texts == {"max_quorum": "2"}


def test_the_api_reads_changes_lists_and_reverts(owner, settings):
    client, address = with_token(owner, "manage"), reverse("api:site_settings")
    assert error(with_token(owner, "read", "moderate").get(address)) == (403, "missing_scope")
    assert settings.SECRET_KEY not in client.get(address).text
    assert error(client.post(address, {"values": {"lookups": True}}, JSON)) == (400, "refused")

    answer = client.post(address, {"values": {"languages": ["en", "ar"]}, "reason": "Two."}, JSON)
    assert answer.json()["settings"]["languages"] == {"value": ["en", "ar"], "source": "site"}
    [change] = client.get(reverse("api:settings_changes")).json()["results"]
    assert change["settings"] == {"languages": {"before": None, "after": "en,ar"}}
    assert (change["actor"]["username"], change["reverts"]) == ("quijano", None)

    revert = reverse("api:revert_settings", args=[change["id"]])
    assert client.post(revert, {}, JSON).json()["reverts"] == change["id"]
    assert error(client.post(revert, {}, JSON)) == (409, "conflict")


@pytest.mark.thorough
@pytest.mark.once
def test_the_apis_schema_follows_the_settings_that_it_shows(db, client):
    assert '"ieee"' not in client.get(reverse("api:schema")).text
    service.change(None, {"default_citation_style": "ieee"})
    assert '"default":"ieee"' in client.get(reverse("api:schema")).text
