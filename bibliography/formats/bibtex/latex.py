"""Between LaTeX, as it is found in bibliographies, and text.

pylatexenc knows the symbols. The walk is ours because fields are seldom valid LaTeX: a bare
"%" or "&", a stray backslash and an unknown command must all survive.
"""

import html
import re
import unicodedata
from functools import lru_cache

from pylatexenc.latex2text import get_default_latex_context_db

from .. import markup

_SYMBOL_TABLE = get_default_latex_context_db()
_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdckb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        strict=True,
    )
)
_ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_"},
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",  # BibTeX counts a brace even after a backslash.
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}
_SYMBOLS = {
    **{command.strip("\\{}"): character for character, command in _ESCAPES.items()},
    **dict.fromkeys((" ", ",", ";", ":", "\n", "space"), " "),
    **dict.fromkeys(("-", "/", "!", "@", "big", "cal", "protect", "relax", "xspace"), ""),
    **dict.fromkeys(("bf", "bfseries", "rm", "sc", "scshape", "sf", "tt", "upshape"), ""),
    **{word: word for word in ("BibTeX", "LaTeX", "TeX", "exp", "ln", "log", "max", "min")},
    **{"{": "{", "}": "}", "\\": "\n", "newline": "\n", "par": "\n\n", "slash": "/"},
    **{"hyphen": "-", "textless": "<", "textgreater": ">", "lbrace": "{", "rbrace": "}"},
}
_ITALIC = ("<i>", "</i>")
_WRAPPERS = {
    **dict.fromkeys(("emph", "textit", "textsl", "mkbibemph", "mkbibitalic"), _ITALIC),
    **dict.fromkeys(("textsubscript", "_"), ("<sub>", "</sub>")),
    **dict.fromkeys(("textsuperscript", "mkbibsuperscript", "^"), ("<sup>", "</sup>")),
    **dict.fromkeys(("enquote", "mkbibquote"), ("“", "”")),
    **dict.fromkeys(("cite", "citep", "citet", "mkbibbrackets"), ("[", "]")),
    "mkbibparens": ("(", ")"),
}
_ITALIC_SWITCHES = frozenset({"em", "it", "itshape", "sl"})
_COMMANDS = {
    "i": (r"\emph{", "}"),
    "sub": (r"\textsubscript{", "}"),
    "sup": (r"\textsuperscript{", "}"),
}
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "~": " "}
# Both patterns show at once which characters can begin a match, so that the rest are skipped fast.
_HAS_LATEX = re.compile(r"\\|\{|\}|\$|~|\n|--|``|''|&[a-z]+;")
_TOKEN = re.compile(
    r"""(?=[-\\{}$~`'_^&h])(?:
    (?P<hidden>\\(?:[vh]?phantom|hspace|noopsort)(?:\{[^{}]*\}|\\[{}])
        |\\\{(?=\\vphantom\\\})|(?<=\\vphantom\\\{)\\\})
    |\\(?:url|path|nolinkurl)\{(?P<url>[^{}]*)\}
    |\\href\{(?P<link>[^{}]*)\}\{
    |(?P<address>https?://[^\s{}\\$]+)
    |\\(?P<accent>[`'^~=."]|[uvrHdckb](?![a-zA-Z])|c(?=[cC]))\ ?
        (?P<base>\{\ ?(?:\\[a-zA-Z]{1,2}\ ?|[^\W\d_])\}|\\[ij]\ ?|[^\W\d_])
    |(?P<entity>\\?&(?:amp|quot|lt|gt);)
    |\\(?P<word>[a-zA-Z]+)(?P<after>\ ?\{?)
    |\\(?P<sign>.)
    |\$(?P<math>(?:[^$\\]|\\.){1,500})\$
    |(?P<script>[_^])(?P<argument>\{|\\[a-zA-Z]+|[^\\{}])
    |(?P<ligature>---|--|``|''|(?<=[^\s(])~)
    |(?P<brace>[{}]))""",
    re.X | re.S,
)
_DEGREES = re.compile(r"\^(?:\\circ\b ?|\{\\circ\})")
_TO_ESCAPE = re.compile(r"[\\{}&%$#_~^]|([-`'])(?=\1)|(?<=\n)@|(?<!\n)\n(?!\n)")


def to_text(latex: str, *, tags: bool = False) -> str:
    """Decode a field. With `tags`, emphasis and scripts become a title's markup."""
    if not _HAS_LATEX.search(latex):
        return latex
    if "\n" in latex:
        blocks = re.split(r"\n[ \t]*\n", latex)
        latex = "\n\n".join(re.sub("[ \t\n]+", " ", block) for block in blocks)
    return _Walk(tags=tags, math=False).run(latex)


def from_text(text: str, *, tags: bool = False) -> str:
    return markup.render(text, _escape, _COMMANDS) if tags else _escape(text)


def _escape(text: str) -> str:
    def replace(match: re.Match[str]) -> str:
        if match[1]:
            return match[1] + "{}"
        return {"@": "{@}", "\n": r"\newline "}.get(match[0]) or _ESCAPES[match[0]]

    return _TO_ESCAPE.sub(replace, text)


class _Walk:
    def __init__(self, *, tags: bool, math: bool) -> None:
        self.tags = tags
        self.math = math
        self.endings = [""]  # What to write as each open group closes.

    def run(self, latex: str) -> str:
        return _TOKEN.sub(self.token, latex) + "".join(reversed(self.endings))

    def token(self, match: re.Match[str]) -> str:
        if match["brace"] == "{":
            return self.open("", "")
        if match["brace"]:
            return self.endings.pop() if len(self.endings) > 1 else ""
        if match["accent"]:
            base = match["base"].strip("{} ")
            letter = base[1:] if base in (r"\i", r"\j") else to_text(base)
            return unicodedata.normalize("NFC", letter + _ACCENTS[match["accent"]])
        if match["word"]:
            return self.command(match["word"], match["after"])
        if match["math"]:
            return self.formula(match["math"])
        if match["script"]:
            return self.script(match["script"], match["argument"])
        if match["link"] is not None:
            return self.open("", f" ({match['link']})")
        if sign := match["sign"]:
            return _SYMBOLS.get(
                sign, sign if sign in _ACCENTS else "" if sign in "()" else match[0]
            )
        if match["entity"]:
            return html.unescape(match["entity"].lstrip("\\"))
        return match["url"] or match["address"] or _LIGATURES.get(match[0], "")

    def command(self, name: str, after: str) -> str:
        has_group = after.endswith("{")
        if name in _ITALIC_SWITCHES:
            start, end = self.wrapper("emph")
            self.endings[-1] = end + self.endings[-1]
        elif name not in _WRAPPERS and (symbol := _symbol(name)) is not None:
            start = symbol + (" " if self.math and " " in after else "")
        else:
            return self.open(*self.wrapper(name)) if has_group else f"\\{name}{after}"
        return start + (self.open("", "") if has_group else "")

    def formula(self, latex: str) -> str:
        if not re.search(r"[\\^_{]", latex) and (latex[0].isdigit() and not latex[-1].isalnum()):
            return f"${self.inner(latex, math=False)}$"  # Two prices, as in "$5 or $6".
        return self.inner(_DEGREES.sub("°", latex), math=True)

    def script(self, sign: str, argument: str) -> str:
        start, end = self.wrapper(sign) if self.math and self.tags else (sign, "")
        if argument == "{":
            return self.open(start, end)
        return start + self.inner(argument, math=False) + end

    def inner(self, latex: str, *, math: bool) -> str:
        return _Walk(tags=self.tags, math=math).run(latex)

    def wrapper(self, name: str) -> tuple[str, str]:
        start, end = _WRAPPERS.get(name, ("", ""))
        return ("", "") if start.startswith("<") and not self.tags else (start, end)

    def open(self, start: str, end: str) -> str:
        self.endings.append(end)
        return start


@lru_cache(maxsize=2048)
def _symbol(name: str) -> str | None:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    text = getattr(_SYMBOL_TABLE.get_macro_spec(name), "simplify_repl", None)
    if isinstance(text, str) and text and "%" not in text:
        return text
    # Some exporters run a symbol into the next word: \textquotedblleftMany.
    runs_on = name.startswith(("text", "aa", "ss")) and 2 < len(name) < 50
    if runs_on and (head := _symbol(name[:-1])):
        return head + name[-1]
    return None
