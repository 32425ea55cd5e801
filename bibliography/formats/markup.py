"""The little markup a title may hold: balanced <i>, <sub> and <sup>. All else is text."""

import html
import re
from collections.abc import Callable, Mapping

_TAG = re.compile(r"(</?(?:i|sub|sup)>)")
_HTML = {tag: (f"<{tag}>", f"</{tag}>") for tag in ("i", "sub", "sup")}
_NOTHING = dict.fromkeys(_HTML, ("", ""))
_STYLE_HINT = re.compile(
    r'<span (?:class="nocase"|style="font-variant: ?small-caps;?")>([^<]*)</span>|<sc>([^<]*)</sc>'
)


def plain(text: str) -> str:
    return render(text, str, _NOTHING) if "<" in text else text


def to_html(text: str) -> str:
    return render(text, html.escape, _HTML)


def render(text: str, escape: Callable[[str], str], tags: Mapping[str, tuple[str, str]]) -> str:
    """Replace each balanced pair of tags as `tags` says, and escape everything else."""
    if "<" not in text:
        return escape(text)
    pieces = _TAG.split(text)
    rendered = [escape(piece) for piece in pieces]
    opened: list[int] = []
    for index in range(1, len(pieces), 2):
        name = pieces[index].strip("</>")
        if not pieces[index].startswith("</"):
            opened.append(index)
        elif opened and pieces[opened[-1]] == f"<{name}>":
            rendered[opened.pop()], rendered[index] = tags[name]
    return "".join(rendered)


def without_style_hints(text: str) -> str:
    """Unwrap the spans with which reference managers protect capitals or ask for small ones."""
    return _STYLE_HINT.sub(r"\1\2", text) if "<" in text else text
