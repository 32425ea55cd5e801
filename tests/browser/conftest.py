"""A real Chromium on a live server. Pages fail their test on a script error or a CSP breach."""

import os
import shutil

import pytest
from django.conf import settings
from django.test import Client
from playwright.sync_api import Error, expect, sync_playwright

# The headless shell has no toolbars to build, and opens a window at a fifth of the cost.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
# No page lives long enough to repay the optimising of its scripts.
FRUGAL = ["--js-flags=--no-maglev --no-turbofan --single-threaded"]

# Patience costs nothing when a page is quick, and CI's machine is sometimes slow.
expect.set_options(timeout=20_000)


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.browser)
    if item.path.name != "test_first_journey.py":
        item.add_marker(pytest.mark.once)


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("ESCRUTINIO_CHROMIUM") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    if path is None:
        pytest.skip("Chromium is not installed; ESCRUTINIO_CHROMIUM may name it")
    # Playwright keeps an event loop in this thread, which Django mistakes for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=OFFLINE + FRUGAL)
        except Error as error:
            pytest.skip(f"Chromium does not start: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture
def window_on(browser):
    """Open a window of its own on a site. Options are those of Playwright's contexts."""
    contexts, faults = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(url, **options):
        context = browser.new_context(base_url=url, **options)
        context.set_default_timeout(30_000)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", note_breach)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page_for(live_server, window_on):
    """Open a window on the live server, signed in as the member."""

    def open_page(member=None, **options):
        page = window_on(live_server.url, **options)
        if member is not None:
            client = Client()
            client.force_login(member)
            name = settings.SESSION_COOKIE_NAME
            page.context.add_cookies(
                [{"name": name, "value": client.cookies[name].value, "url": live_server.url}]
            )
        return page

    return open_page


@pytest.fixture
def page(page_for):
    return page_for()
