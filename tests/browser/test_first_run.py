"""From an empty data folder to a finished site, with no command after `serve`."""

import re
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from escrutinio.backup import archive
from tests.escrutinio.databases import new_database
from tests.escrutinio.processes import Site, eventually
from tests.faults.services import MailServer

NAME = "Andean Languages Bibliography"
PASSWORD = "tilting at windmills"
POLICIES = {
    "about": "Works on Quechua and Aymara belong here.",
    "guidelines": "Check each record against the work itself.",
    "how-to-cite": "Name the editors and the day of your visit.",
    "privacy": "The Institute keeps your address, and shows it to nobody.",
}
BIB = b"@book{one, author = {Ejemplo, Ana}, title = {A Grammar of the Highlands}, year = 1999}"


@pytest.fixture
def mail_server():
    with MailServer() as server:
        server.start()
        yield server


@pytest.fixture
def served(tmp_path, mail_server):
    """The address of a new site, and the link that it printed."""
    with new_database() as database_url:
        site = Site(tmp_path, database_url)
        site.env |= {
            "DJANGO_SETTINGS_MODULE": "escrutinio.settings",
            "EMAIL_URL": f"smtp://127.0.0.1:{mail_server.port}",
        }
        try:
            _process, url, log = site.serve()
            yield url, eventually(lambda: re.search(r"\S+/accounts/first/\S+", log.read_text()))[0]
        finally:
            site.close()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def begin(page, step):
    page.goto("/manage/")
    page.get_by_role("main").get_by_role("link", name=step, exact=True).click()


def mail_to(mail_server, address):
    [message] = eventually(lambda: [each for each in mail_server.messages if each["To"] == address])
    return message


def create_account(page, username):
    page.get_by_label("Username").fill(username)
    for box in page.locator("input[type=password]").all():
        box.fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("navigation", name="Main")).to_contain_text(username)


def name_and_brand(page):
    logo = BytesIO()
    Image.new("RGB", (96, 96), "teal").save(logo, "PNG")
    begin(page, "Name the site")
    page.get_by_label("Name", exact=True).fill(NAME)
    file = {"name": "logo.png", "mimeType": "image/png", "buffer": logo.getvalue()}
    page.get_by_label("Logo", exact=True).set_input_files(file)
    page.get_by_label("Accent").fill("#1d4e89")
    press(page, "Save")
    expect(page.get_by_role("banner")).to_contain_text(NAME)


def finish_policies(page):
    for slug, text in POLICIES.items():
        begin(page, "Say its scope" if slug == "about" else "Finish the other pages")
        page.locator(f"a[href$='/{slug}/text/en/']").click()
        page.get_by_label("Text", exact=True).fill(text)
        with page.expect_navigation():
            press(page, "Save as finished")
    begin(page, "Choose a licence")
    page.get_by_label("CC BY 4.0").check()
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()


def import_a_work(page):
    begin(page, "Import your bibliography")
    file = {"name": "ours.bib", "mimeType": "text/plain", "buffer": BIB}
    page.get_by_label("Upload files").set_input_files(file)
    press(page, "Preview")
    with page.expect_navigation():
        press(page, "Import 1 record")


def invite_a_moderator(page, colleague, mail_server):
    begin(page, "Invite a colleague")
    page.get_by_label("Email addresses").fill("ines@example.org")
    page.get_by_label("Role").select_option("moderator")
    press(page, "Send the invitations")
    invitation = mail_to(mail_server, "ines@example.org")
    colleague.goto(re.search(r"http://\S+", invitation.get_content())[0])
    create_account(colleague, "ines")


def open_the_work(page):
    page.goto("/")
    page.get_by_role("link", name="A Grammar of the Highlands").first.click()
    return page.get_by_role("region", name="Rating")


def rate(page):
    open_the_work(page).get_by_role("group", name="Your rating").get_by_label("5 stars").check()
    press(page, "Rate")
    expect(page.get_by_text("Your rating is saved.")).to_be_visible()


def score_by_plain_average(page):
    begin(page, "Choose the rules")
    page.get_by_role("link", name="Try other rules").click()
    page.get_by_label("Model for scores").select_option("average")
    press(page, "Show what would change")
    expect(page.get_by_role("row", name="A Grammar")).to_contain_text("5.00")
    press(page, "Apply")
    expect(page.get_by_text("These rules are now in force.")).to_be_visible()


def send_a_test_mail(page, mail_server):
    begin(page, "Test the mail")
    expect(page.get_by_text("are running normally")).to_be_visible()
    press(page, "Send a test mail")
    expect(page.get_by_text("The mail server took a test mail")).to_be_visible()
    assert mail_to(mail_server, "cide@example.org")["Subject"] == f"A test mail from {NAME}"


def back_up_and_download(page):
    begin(page, "Make a backup")
    press(page, "Back up now")
    page.get_by_role("link", name="Download", exact=True).click()
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Confirm")
    with page.expect_download() as started:
        press(page, "Download")
    zipped, manifest = archive.verified(started.value.path())
    zipped.close()
    return {table.name: table.rows for table in manifest.tables}


@pytest.mark.slow
def test_an_owner_takes_an_empty_site_to_a_finished_one(window_on, served, mail_server):
    url, printed_link = served
    owner, colleague, visitor = (window_on(url) for _ in range(3))
    # Now, so that pages cached before the changes would show at the end.
    visitor.goto("/")
    expect(visitor.get_by_text("waiting for its first moderator")).to_be_visible()

    owner.goto(printed_link)
    owner.get_by_label("Email").fill("cide@example.org")
    create_account(owner, "cide")
    expect(owner.get_by_text("9 steps left")).to_be_visible()
    name_and_brand(owner)
    finish_policies(owner)
    import_a_work(owner)
    invite_a_moderator(owner, colleague, mail_server)
    rate(colleague)
    score_by_plain_average(owner)
    send_a_test_mail(owner, mail_server)
    rows = back_up_and_download(owner)
    assert (rows["moderation_member"], rows["bibliography_siteimage"]) == (2, 1)

    owner.goto("/manage/")
    expect(owner.get_by_role("heading", level=1)).to_have_text("Your site is set up")
    expect(owner.get_by_text("Done", exact=True)).to_have_count(9)
    assert colleague.goto("/manage/").status == 403

    visitor.goto("/")
    expect(visitor).to_have_title(NAME)
    expect(visitor.get_by_role("banner").locator("img")).to_have_js_property("naturalWidth", 96)
    search = visitor.get_by_role("button", name="Search")
    expect(search).to_have_css("background-color", "rgb(29, 78, 137)")
    expect(visitor.get_by_role("contentinfo")).to_contain_text("CC BY 4.0")
    for slug, text in POLICIES.items():
        visitor.locator(f"a[href='/pages/{slug}/']").first.click()
        expect(visitor.get_by_role("main")).to_contain_text(text)
        expect(visitor.get_by_text("This is a draft.")).to_have_count(0)
    visitor.goto("/members/ines/")
    expect(visitor.get_by_role("main")).to_contain_text("Moderator")
    eventually(lambda: "5.0 out of 5" in open_the_work(visitor).text_content())
