import re

import pytest

from escrutinio.markdown import to_html, to_plain

TABLE = "| Year | Works |\n|:-:|--:|\n| 1605 | 2 |"


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("[a](https://a.test)", '<p><a href="https://a.test">a</a></p>'),
        ("[a](/rules/)", '<p><a href="/rules/">a</a></p>'),
        ("[a](javascript:x)", "<p>[a](javascript:x)</p>"),
        ("<table>", "<p>&lt;table&gt;</p>"),
        ("![a](https://a.test)", '<p>!<a href="https://a.test">a</a></p>'),
    ],
)
def test_an_owners_markdown_becomes_safe_html(text, html):
    assert to_html(text).strip() == html


@pytest.mark.parametrize("text", ["# a\n## b\n### c\n#### d", "## a\n#### b\n##### c\n###### d"])
def test_headings_start_under_the_title_and_skip_no_level(text):
    assert re.findall(r"<(h\d)>", to_html(text)) == ["h2", "h3", "h4", "h4"]


def test_a_table_scrolls_in_a_box_and_is_aligned_without_inline_style():
    html = to_html(TABLE)
    assert html.startswith('<div class="prose-table" tabindex="0"><table>')
    assert '<td>1605</td>\n<td class="number">2</td>' in html
    assert to_plain(TABLE).split() == ["Year", "Works", "1605", "2"]
