import re
from io import BytesIO, StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from PIL import Image

from bibliography.identity import colours, editors, services
from bibliography.models import Editor, SiteImage
from bibliography.subjects import curation
from escrutinio.models import SiteProfile
from escrutinio.site_settings import site_settings
from moderation.accounts.deletion import delete_account
from moderation.bans import services as bans
from moderation.errors import NotAllowed, Refusal
from moderation.models import LogEntry
from moderation.site import settings as changes
from moderation.site.wording import WordedChange
from tests import factories
from tests.bibliography.identity.pictures import upload
from tests.bibliography.subjects.trees import classified, subject

NAVY, GREEN = (0, 0, 128, 255), (0, 128, 0, 255)


@pytest.fixture
def browser(client_for, owner):
    return client_for(owner)


def save(browser, **typed):
    data = {"name": "Quixotic", "accent": colours.DEFAULT_ACCENT, **typed}
    return browser.post(reverse("manage_identity"), data, follow=True)


def home(language="en"):
    return Client().get("/", headers={"Accept-Language": language}).text


def linked(pattern):
    return Client().get(re.search(rf'"(/identity/{pattern}[^"]*)"', home())[1])


def colour_at(response, x=0.5, y=0.5):
    with Image.open(BytesIO(response.content)) as image:
        return image.convert("RGBA").getpixel((int(image.width * x), int(image.height * y)))


class TestNameAndLook:
    def test_an_owner_names_and_brands_the_site(self, browser):
        save(browser, description="All on Cervantes.", contact="ed@example.org", logo=upload())
        page = home()
        assert "<bdi>Quixotic</bdi>" in page
        assert "All on Cervantes." in page
        assert 'href="mailto:ed@example.org"' in page
        assert "logo lost-on-dark" in page
        assert colour_at(linked("logo")) == NAVY
        assert "renamed from “Escrutinio” to “Quixotic”" in browser.get(reverse("log")).text

    def test_a_wordmark_stands_for_the_name(self, browser):
        save(browser, logo=upload(size=(600, 60)), logo_has_name="on")
        masthead = home().split("site-nav")[0]
        assert 'alt="Quixotic"' in masthead
        assert "<bdi>Quixotic" not in masthead

    def test_the_favicon_falls_back_to_the_logo_and_then_to_ours(self, browser):
        def icons(*place):
            both = (linked("(?:icon|accent-.{6}.png)"), Client().get("/favicon.ico"))
            return {colour_at(each, *place) for each in both}

        assert colour_at(Client().get("/favicon.ico"), 0.5, 0.07) == (0x8C, 0x2F, 0x24, 255)
        save(browser, logo=upload(), favicon=upload("green"))
        assert icons() == {GREEN}
        save(browser, remove_favicon="on")
        assert icons() == {NAVY}
        save(browser, remove_logo="on", accent="#173a6b")
        assert icons(0.5, 0.07) == {(0x17, 0x3A, 0x6B, 255)}

    def test_files_are_kept_for_good_even_through_the_page_cache(self, browser, settings):
        settings.PAGE_CACHE_MEGABYTES = 1
        save(browser, logo=upload(), accent="#173a6b")
        for name in ("logo", "icon", "accent"):
            assert linked(name)["Cache-Control"] == "public, max-age=31536000, immutable"

    def test_a_replaced_logo_is_not_served_until_the_change_is_reverted(self, browser, owner):
        save(browser, logo=upload())
        first = reverse("site_logo", args=[site_settings.logo])
        save(browser, logo=upload("green"))
        assert Client().get(first).status_code == 404
        changes.revert(owner, changes.history().first())
        assert first in home()
        assert colour_at(Client().get(first)) == NAVY
        with pytest.raises(Refusal, match="no such image"):
            changes.change(owner, {"logo": "0" * 16})

    @pytest.mark.parametrize(("accent", "is_told"), [("#ffff00", True), ("#173a6b", False)])
    def test_the_owner_is_told_when_the_accent_is_adjusted(self, browser, accent, is_told):
        response = save(browser, accent=accent)
        assert ("would be hard to read" in response.text) == is_told
        assert "unsafe" not in response["Content-Security-Policy"]
        tones = re.findall(r"--accent: (#\w+)", linked("accent-.{6}.css").text)
        assert tones == [each.accent for each in colours.palette(accent)]

    @pytest.mark.parametrize(
        ("field", "value", "reason"),
        [
            ("favicon", SimpleUploadedFile("a.svg", b"<svg/>"), "An SVG file can hold scripts"),
            ("accent", "red;}", "Give a colour"),
            ("contact", "javascript:alert(1)", "Give an email address"),
        ],
    )
    def test_a_fault_saves_nothing_and_keeps_what_was_typed(self, browser, field, value, reason):
        page = save(browser, logo=upload(), **{field: value}).text
        assert reason in page
        assert 'value="Quixotic"' in page
        assert (SiteProfile.current().name, SiteImage.objects.count()) == ("Escrutinio", 0)

    def test_a_name_left_alone_does_not_undo_another_owners(self, browser):
        services.rename(None, {"name": "Newer"})
        save(browser, **{"initial-name": "Quixotic", "accent": "#173a6b"})
        assert (SiteProfile.current().name, site_settings.accent) == ("Newer", "#173a6b")

    def test_a_new_name_from_the_admin_is_logged_too(self, browser):
        browser.post(reverse("admin:escrutinio_siteprofile_change", args=[1]), {"name": "Lope"})
        assert "renamed from “Escrutinio” to “Lope”" in browser.get(reverse("log")).text

    def test_a_moderator_changes_nothing(self, moderator):
        with pytest.raises(NotAllowed):
            services.rename(moderator, {"name": "Mine"})
        with pytest.raises(NotAllowed):
            editors.save(moderator, name="Me")


@pytest.mark.parametrize("route", ["manage_introduction", "manage_footer"])
def test_a_text_is_markdown_in_the_readers_language_or_else_the_sites(browser, route):
    french = "Bienvenue\u00a0! \u200f"
    browser.post(reverse(route), {"text_en": "*Hello*\r\n\r\n<evil>", "text_fr": french + "."})
    assert "Bienvenue&nbsp;! \u200f" in home("fr")
    assert 'lang="en" dir="auto"><p><em>Hello</em></p>\n<p>&lt;evil&gt;' in home("ar")


def test_featured_subjects_follow_merges_and_removals(browser, owner):
    def featured():
        cards = re.findall(r"<h3><a [^>]*><bdi>(\w+)</bdi>.*?(\d+) work", home(), re.DOTALL)
        return [(name, int(works)) for name, works in cards]

    for title, path in (("A", "Prose > Novels"), ("B", "Verse"), ("C", "Drama")):
        classified(title, path)
    novels, verse, drama = map(subject, ("Prose > Novels", "Verse", "Drama"))
    assert "Prose › Novels" in browser.get(reverse("manage_featured_subjects"), {"q": "nov"}).text
    for each, position in ((novels, 6), (verse, 6), (drama, 6), (drama, 1)):
        browser.post(reverse("place_featured_subject"), {"subject": each.pk, "position": position})
    assert featured() == [("Drama", 1), ("Novels", 1), ("Verse", 1)]
    assert WordedChange(changes.history().first()).rows == [
        ("Featured subjects", "Novels; Verse; Drama", "Drama; Novels; Verse")
    ]
    curation.merge(owner, drama, into=verse)
    assert featured() == [("Verse", 2), ("Novels", 1)]
    curation.remove(owner, novels)
    assert featured() == [("Verse", 2)]
    browser.post(reverse("place_featured_subject"), {"subject": verse.pk})
    assert "Featured subjects" not in home()


class TestEditors:
    def test_they_are_added_ordered_changed_and_removed(self, browser):
        def names():
            return re.findall(r'editor-name"><bdi>(\w+)', home())

        for name in ("Ana", "Bea"):
            browser.post(reverse("manage_editors"), {"name": name, "affiliation": "Alcalá"})
        ana, bea = Editor.objects.all()
        browser.post(reverse("move_editor", args=[bea.pk]), {"position": 1})
        browser.post(reverse("edit_editor", args=[ana.pk]), {"name": "Anna"})
        assert names() == ["Bea", "Anna"]
        browser.post(reverse("remove_editor", args=[bea.pk]))
        assert names() == ["Anna"]
        page = browser.post(reverse("manage_editors"), {"name": "Cid", "username": "nobody"}).text
        assert "No member has the username “nobody”" in page

    def test_an_entry_follows_its_members_account(self, owner, user):
        editors.save(owner, name="Professor Panza", username=user.username)
        assert user.get_absolute_url() in home()
        user.username = "sancho"
        user.save()
        assert reverse("member", args=["sancho"]) in home()
        ban = bans.ban(owner, user, reason="Spam")
        assert "Panza" not in home() + Client().get(reverse("api:editors")).text
        with pytest.raises(Refusal, match="banned"):
            editors.save(owner, name="Again", username="sancho")
        bans.lift(owner, ban)
        assert "Panza" in home()
        user.refresh_from_db()
        delete_account(user)
        assert "Panza" not in home() + str(list(LogEntry.objects.values()))
        assert not Editor.objects.exists()


def test_branding_adds_no_query_for_visitors(browser, user):
    def queries():
        counts = []
        for url in ("/", reverse("search"), work.get_absolute_url()):
            Client().get(url)
            with CaptureQueriesContext(connection) as made:
                Client().get(url)
            counts.append(len(made))
        return counts

    work = classified("A", "Verse")
    plain = queries()
    save(browser, logo=upload(), favicon=upload("green"), accent="#173a6b")
    editors.save(None, name="Ana", username=user.username)
    texts = {"introduction": {"en": "Hello"}, "footer": {"en": "Goodbye"}}
    changes.change(None, {"featured_subjects": [subject("Verse").pk], **texts})
    assert queries() == plain


def test_the_api_changes_all_of_what_is_sent_or_none(browser):
    def patch(**body):
        return browser.patch(reverse("api:identity"), body, content_type="application/json")

    assert patch(name="Lost", accent="red").status_code == 400
    assert patch(name="Lost", featured_subjects=[99]).status_code == 400
    assert patch(accent="#FF0", footer={"es": "Adiós"}).status_code == 200
    browser.post(reverse("api:site_image", args=["logo"]), {"file": upload()})
    found = Client().get(reverse("api:identity")).json()
    assert (found["name"], found["accent"]) == ("Escrutinio", "#ffff00")
    assert found["footer"] == {"es": "Adiós"}
    assert colour_at(Client().get(found["logo"])) == NAVY
    for body in ({"name": "Ana"}, {"name": "Bea", "position": 1}):
        browser.post(reverse("api:editors"), body, content_type="application/json")
    listed = Client().get(reverse("api:editors")).json()["results"]
    assert [each["name"] for each in listed] == ["Bea", "Ana"]


@pytest.mark.thorough
@pytest.mark.django_db(transaction=True)
def test_a_backup_brings_it_all_back(tmp_path):
    owner, file, image = factories.owner(), tmp_path / "site.zip", services.prepare_image(upload())
    services.set_image(owner, "logo", image)
    editors.save(owner, name="Professor Panza", username=owner.username)
    call_command("backup", str(file), stdout=StringIO())
    services.set_image(owner, "logo", None)
    editors.remove(owner, Editor.objects.get())
    SiteImage.objects.all().delete()
    call_command("restore", str(file), "--overwrite", stdout=StringIO())
    assert bytes(SiteImage.objects.get().icon) == image.icon
    assert linked("logo").content == image.logo
    assert "Professor Panza" in home()
