"""Members' Markdown as safe HTML, and as plain text."""

from django.utils.safestring import SafeString

from escrutinio.markdown import Dialect, remembering, without_markup

# Below the page's own headings, whatever level the writer chose.
HEADING = "h3"


@remembering
def to_html(text: str) -> SafeString:
    return Dialect(headings=(HEADING,), link_rel="nofollow ugc").render(text)


def to_plain(text: str) -> str:
    return without_markup(to_html(text))
