"""The pages that every site has, and the drafts that stand in until an owner writes them.

The drafts are not stored, so they follow the software: a new release corrects the privacy draft.
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Template

from django.conf import settings

from bibliography.models.site_pages import PageVersion, Placement, SitePage
from escrutinio.models import SiteProfile

_DRAFTS = Path(__file__).parent / "drafts"
_MARKDOWN_SIGN = re.compile(r"[\\`*_\[\]<>&|#]")
# A draft marks what it leaves open as "*For the editors to decide: …*", in its own language.
_UNDECIDED = re.compile(r"^\*([^*:\n]+?)\s?:[^\n]+\*$", re.MULTILINE)


@dataclass(frozen=True)
class StandardPage:
    placement: Placement
    position: int


ABOUT, GUIDELINES, CITING, PRIVACY = "about", "guidelines", "how-to-cite", "privacy"
PAGES = {
    ABOUT: StandardPage(Placement.MENU, 10),
    GUIDELINES: StandardPage(Placement.FOOTER, 20),
    CITING: StandardPage(Placement.FOOTER, 30),
    PRIVACY: StandardPage(Placement.FOOTER, 40),
}


def unsaved_row(slug: str) -> SitePage:
    return SitePage(slug=slug, placement=PAGES[slug].placement, position=PAGES[slug].position)


def drafts(slug: str) -> dict[str, PageVersion]:
    """Return a page's drafts by language, unsaved. Only a standard page has any."""
    if slug not in PAGES:
        return {}
    name = _MARKDOWN_SIGN.sub(r"\\\g<0>", SiteProfile.current().name)
    return {
        language: PageVersion(
            language=language,
            title=title,
            text=text.substitute(site_name=name, site_url=settings.SITE_URL),
            is_draft=True,
        )
        for language, (title, text) in _files(slug).items()
    }


def undecided_in(text: str) -> str:
    """Return the opening words of a passage that the text still leaves to the editors, or ""."""
    supplied = (draft.template for slug in PAGES for _title, draft in _files(slug).values())
    openings = (opening for draft in supplied for opening in _UNDECIDED.findall(draft))
    return next((opening for opening in openings if opening in text), "")


@cache
def _files(slug: str) -> dict[str, tuple[str, Template]]:
    """Read each language's file, whose first line is the title."""
    found = {}
    for path in sorted(_DRAFTS.glob(f"*/{slug}.md")):
        title, _newline, text = path.read_text(encoding="utf-8").partition("\n")
        found[path.parent.name] = title.removeprefix("# "), Template(text.strip())
    return found
