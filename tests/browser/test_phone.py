"""The site under a finger."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests import factories
from tests.bibliography.subjects.trees import classified, subject
from tests.browser.test_accessibility import SIGNED_OUT, pages
from tests.routes.world import World

PHONE = {"viewport": {"width": 375, "height": 740}, "has_touch": True, "is_mobile": True}
# As in WCAG's 2.5.5, a link within a sentence is excused, and a tick box counts with its label.
SMALL_TARGETS = """() => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
  const isBig = (each) => {
    const { width, height } = each.getBoundingClientRect();
    return Math.min(width, height) >= 43.9;
  };
  const hasBigLabel = (box) => [...box.labels].some(isBig);
  const isInSentence = (link) => {
    if (getComputedStyle(link).display !== "inline") return false;
    let block = link.parentElement;
    while (getComputedStyle(block).display === "inline") block = block.parentElement;
    return /\\p{L}/u.test(block.textContent.replace(link.textContent, ""));
  };
  return [...document.querySelectorAll("a[href], button, input, select, textarea, summary")]
    .filter((each) => each.checkVisibility() && !isBig(each))
    .filter((each) => !(each.matches("a") && isInSentence(each)))
    .filter((each) => !(each.matches("[type=checkbox], [type=radio]") && hasBigLabel(each)))
    .map((each) => each.outerHTML.slice(0, 120));
}"""
FIRST_LINE = """(element) => {
  const range = document.createRange();
  range.selectNodeContents(element);
  return range.getClientRects()[0].bottom;
}"""


def small_targets(page, url):
    page.goto(url)
    return [f"{url}: {target}" for target in page.evaluate(SMALL_TARGETS)]


def test_a_small_target_is_noticed(page):
    html = "<p>See <a href=a>this</a>.<p><a href=b>Alone</a><p><button>Go</button>"
    assert len(small_targets(page, f"data:text/html,{html}")) == 2


@pytest.mark.slow
def test_every_target_on_every_page_is_44_pixels(page_for):
    world = World(factories.owner())
    urls = pages(world)
    member, visitor = page_for(world.me, **PHONE), page_for(**PHONE)
    assert len(urls) > 30
    found = [target for url in urls for target in small_targets(member, url)]
    found += [target for url in SIGNED_OUT for target in small_targets(visitor, url)]
    assert not found, "\n".join(found)


def test_a_label_or_a_count_stands_beside_the_first_line_of_its_link(page_for):
    work = classified("Peoples", "Thai > Vocabulary", publisher="Institute of Ethnography " * 3)
    page = page_for(**PHONE)
    for url, selectors in [
        (work.get_absolute_url(), [".facts dt", ".facts dd a"]),
        (subject("Thai").get_absolute_url(), [".index li > span", ".index li bdi"]),
    ]:
        page.goto(url)
        beside, link = (page.locator(each).first.evaluate(FIRST_LINE) for each in selectors)
        assert beside == pytest.approx(link, abs=3)


def test_the_filters_stay_open_while_one_filters(page_for):
    factories.citation(type="book")
    factories.citation(type="chapter")
    page = page_for(**PHONE)
    page.goto(reverse("search"))
    choice = page.locator(".choices a").first
    expect(choice).to_be_hidden()
    page.get_by_text("Filter the results").tap()
    choice.tap()
    expect(page.locator(".choices [aria-current]")).to_be_visible()
