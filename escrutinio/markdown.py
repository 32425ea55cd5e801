"""Markdown as safe HTML, and as plain text.

`to_html` and `to_plain` are for what the site's owners write. Members' text has a narrower
dialect, in `bibliography.reviews.markdown`.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from hashlib import sha256
from html import unescape
from threading import Lock

import nh3
from cachetools import LRUCache, cached
from django.utils.html import linebreaks
from django.utils.safestring import SafeString
from markdown_it import MarkdownIt
from markdown_it.token import Token

# Escaping alone can make text six times as long.
_MAX_GROWTH = 6
_SPARE_BYTES = 10_000
_CACHE_BYTES = 8 * 2**20
_BYTES_PER_ENTRY = 500

_TAGS = {"a", "blockquote", "br", "code", "em", "hr", "li", "ol", "p", "pre", "strong", "ul"}
_TABLE_TAGS = {"table", "tbody", "td", "th", "thead", "tr"}
# A table that is too wide scrolls in this box, which the keyboard can reach.
_TABLE_BOX = '<div class="prose-table" tabindex="0">'


@dataclass(frozen=True)
class Dialect:
    """What a kind of writer may use. HTML and images are never among it."""

    # The tags for the text's largest headings, its next largest, and so on. The last serves all
    # that are smaller still.
    headings: tuple[str, ...]
    link_rel: str | None = None
    has_tables: bool = False

    def render(self, text: str) -> SafeString:
        """Render Markdown. Text that would swell, or lose a part, is shown as it was typed."""
        parser = _PARSER_WITH_TABLES if self.has_tables else _PARSER
        limit = _MAX_GROWTH * len(text.encode()) + _SPARE_BYTES
        tokens = parser.parse(text)
        # Asked before rendering, because every use of a reference repeats its address and title.
        if _attribute_length(tokens) <= limit and not _is_too_deep(tokens):
            self._adapt(tokens)
            html = self._cleaned(parser.renderer.render(tokens, parser.options, {}))
            if len(html.encode()) <= limit:
                return SafeString(html)
        return SafeString(linebreaks(text, autoescape=True))

    def _adapt(self, tokens: list[Token]) -> None:
        headings = [token for token in tokens if token.type in ("heading_open", "heading_close")]
        fitted = dict(zip(sorted({token.tag for token in headings}), self.headings, strict=False))
        for token in headings:
            token.tag = fitted.get(token.tag, self.headings[-1])
        for token in tokens:
            # A column's alignment comes as a style, which the content security policy forbids.
            if token.attrGet("style") == "text-align:right":
                token.attrSet("class", "number")

    def _cleaned(self, html: str) -> str:
        attributes = {"a": {"href"}, "ol": {"start"}, "td": {"class"}, "th": {"class"}}
        cleaned = nh3.clean(
            html,
            tags={*_TAGS, *self.headings, *(_TABLE_TAGS if self.has_tables else ())},
            attributes=attributes,
            url_schemes={"http", "https", "mailto"},
            link_rel=self.link_rel,
        )
        return cleaned.replace("<table>", f"{_TABLE_BOX}<table>").replace(
            "</table>", "</table></div>"
        )


_PARSER = MarkdownIt("commonmark", {"html": False}).disable("image")
_PARSER_WITH_TABLES = MarkdownIt("commonmark", {"html": False}).disable("image").enable("table")


def remembering(render: Callable[[str], SafeString]) -> Callable[[str], SafeString]:
    """Give a renderer a cache that is bounded in bytes."""
    cache: LRUCache[bytes, SafeString] = LRUCache(
        _CACHE_BYTES, getsizeof=lambda html: sys.getsizeof(html) + _BYTES_PER_ENTRY
    )
    return cached(cache, key=lambda text: sha256(text.encode()).digest(), lock=Lock())(render)


def without_markup(html: str) -> str:
    """Return the words of rendered Markdown, with an empty line after each paragraph."""
    return unescape(nh3.clean(html.replace("</p>", "</p>\n"), tags=set())).strip()


@remembering
def to_html(text: str) -> SafeString:
    """Render an owner's text, to stand under a page's own title."""
    return Dialect(headings=("h2", "h3", "h4"), has_tables=True).render(text)


def to_plain(text: str) -> str:
    return without_markup(to_html(text))


def _is_too_deep(tokens: list[Token]) -> bool:
    """Whether quotations or lists nest so far that the parser has dropped what they hold."""
    levels = (each.level for each in tokens if each.type in ("blockquote_open", "list_item_open"))
    return any(level + 1 >= _PARSER.options["maxNesting"] for level in levels)


def _attribute_length(tokens: list[Token]) -> int:
    inline = (child for token in tokens for child in token.children or ())
    return sum(len(str(value)) for child in inline for value in child.attrs.values())
