"""Every type of page, checked with axe."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.test import Client

from tests import factories
from tests.routes import all_routes
from tests.routes.world import World

WCAG_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
AXE_OPTIONS = {"runOnly": WCAG_AA, "resultTypes": ["violations"]}
WINDOWS = {
    "wide-light-english": {"viewport": {"width": 1280, "height": 900}},
    "narrow-dark-arabic": {
        "viewport": {"width": 360, "height": 740},
        "color_scheme": "dark",
        "locale": "ar",
    },
}
SIGNED_OUT = ["/accounts/login/", "/accounts/signup/", "/accounts/password/reset/", "/nowhere/"]


def is_page(url, member):
    # A client of its own, as some addresses sign one in as somebody else.
    client = Client()
    client.force_login(member)
    response = client.get(url)
    return response.status_code == 200 and b"<main" in response.getvalue()


def pages(world):
    """The addresses that give an owner a whole page. All are made first, to fill the lists."""
    # The admin's markup is Django's.
    routes = [r for r in all_routes() if r.name != "admin:index"]
    urls = [r.url(world) for r in routes if r.method == "get" and "owner" in r.who]
    return [url for url in dict.fromkeys(urls) if is_page(url, world.me)]


def with_axe(page):
    """`Axe.run` would send and compile the script again for every address."""
    page.add_init_script(Axe().axe_script)
    return page


def faults(page, url):
    page.goto(url)
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        yield f"{url}: wider than the window"
    found = page.evaluate("async options => (await axe.run(options)).violations", AXE_OPTIONS)
    for violation in found:
        yield f"{url}: {violation['id']} at {violation['nodes'][0]['html'][:150]}"


def test_faults_are_noticed(page):
    url = "data:text/html,<html lang=en><title>Faint</title><p style='color:silver;width:200vw'>Hi"
    wide, faint = faults(with_axe(page), url)
    assert "wider than the window" in wide
    assert "color-contrast" in faint


@pytest.mark.parametrize("window", WINDOWS)
@pytest.mark.slow
def test_every_page_is_accessible_and_fits_the_window(page_for, window):
    world = World(factories.owner())
    urls = pages(world)
    member = with_axe(page_for(world.me, **WINDOWS[window]))
    visitor = with_axe(page_for(**WINDOWS[window]))
    assert len(urls) > 30
    found = [fault for url in urls for fault in faults(member, url)]
    found += [fault for url in SIGNED_OUT for fault in faults(visitor, url)]
    assert found == []
