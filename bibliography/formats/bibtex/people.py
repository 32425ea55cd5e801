"""BibTeX's lists of names."""

import re
from functools import lru_cache

from ..names import SUFFIX, Name, from_words, organisation, person, whole_parts
from .latex import from_text, to_text
from .values import group_end

_AND = re.compile(r"[{}]|(?<!\S)(and)(?!\S)", re.I)
_COMMA = re.compile(r"[{}]|(?<!\\)([,،，])")
_SPACE = re.compile(r"[{}]|(?<!\\)(?<!\\[a-zA-Z])(\s|~)")
_NAMED_PART = re.compile(r"(family|given|prefix|suffix|useprefix|\w+-i) ?= ?(.*)", re.S)
_OTHERS = re.compile(r"others|et\.? al\.?|al\., et", re.I)


def read_names(latex: str) -> tuple[list[Name], bool]:
    """The names, and whether the list ends in "others"."""
    written = _split(latex, _AND)
    names = [_read_name(name) for name in written if name and not _OTHERS.fullmatch(name)]
    return names, bool(names) and bool(_OTHERS.fullmatch(written[-1]))


def write_names(names: list[Name]) -> str:
    return " and ".join(map(_write_name, names))


@lru_cache(maxsize=8192)
def _read_name(latex: str) -> Name:
    if latex.startswith("{") and _is_one_group(latex):
        return organisation(to_text(latex))
    parts = _split(latex, _COMMA)
    if "=" in latex and all(named := [_NAMED_PART.fullmatch(part) for part in parts]):
        given = {match[1]: to_text(match[2]) for match in named if match}
        family = f"{given.get('prefix', '')} {given.get('family', '')}"
        return person(family, given.get("given", ""), given.get("suffix", ""))
    match [to_text(part) for part in parts]:
        case [_]:
            return from_words([to_text(word) for word in _split(latex, _SPACE) if word])
        case [family, first]:
            return person(family, first)
        case [family, suffix, first] if SUFFIX.fullmatch(suffix):
            return person(family, first, suffix)
        case [family, first, suffix] if SUFFIX.fullmatch(suffix):
            return person(family, first, suffix)
        case [family, first, more]:  # In real files, a stray comma far more often than a suffix.
            return person(family, ", ".join(filter(None, (first, more))))
    return organisation(to_text(latex))


def _write_name(name: Name) -> str:
    if "literal" in name:
        return f"{{{from_text(name['literal'])}}}"
    family, given, suffix = (
        f"{{{part}}}" if re.search(r"(?i)[,،，=]|\band\b", part) else part
        for part in map(from_text, whole_parts(name))
    )
    if suffix:
        return f"{family}, {suffix}, {given or '{}'}"
    if given or " " in family or family.startswith("{") or _OTHERS.fullmatch(family):
        return f"{family}, {given or '{}'}"
    return family


def _split(latex: str, separator: re.Pattern[str]) -> list[str]:
    """Split where the pattern's group matches outside braces."""
    if "{" not in latex and "}" not in latex:
        return [part.strip() for part in separator.split(latex)[::2]]
    parts, start, depth = [], 0, 0
    for match in separator.finditer(latex):
        if not match[1]:
            depth += 1 if match[0] == "{" else -1
        elif depth <= 0:
            parts.append(latex[start : match.start()].strip())
            start = match.end()
    return [*parts, latex[start:].strip()]


def _is_one_group(latex: str) -> bool:
    return group_end(latex, 0) == len(latex)
