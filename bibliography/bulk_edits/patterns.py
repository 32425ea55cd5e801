r"""Finding and replacing, in bounded time and memory.

RE2 never backtracks. Its `\w`, `\d`, `\s` and `\b` know only ASCII, so they are rewritten here
to know every script. It cannot look around, so `\b` is taken only at a pattern's start or end.
"""

import re
import time
import unicodedata
from typing import Any

import re2
from django.utils.translation import gettext as _

from bibliography.bulk_edits.errors import Skip
from bibliography.formats.records import MAX_LONG_TEXT
from bibliography.models.bulk_edits import SkipCause
from moderation.errors import Refusal

MAX_LENGTH = 1_000
# One search costs at most the text's length times this many of RE2's instructions.
MAX_STEPS = 1_000
# For all the searches in one text, since each may read to its end.
MAX_SECONDS = 0.2

_LETTERS = r"\pL\pM\pN_"
_CLASSES = {"w": _LETTERS, "d": r"\p{Nd}", "s": r"\s\pZ"}
_TOKEN = re.compile(
    r"\\Q.*?(?:\\E|$)|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\(\?[imsU]+\)|\\.|.", re.DOTALL
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_PROPERTY = re.compile(r"\\[pP](?:\{\^?\w+\}|\w)")
_IN_REPLACEMENT = re.compile(r"[\\$]([0-9])|\\([\\$])")


class Replacer:
    r"""Replaces every occurrence in a text. For a pattern, `\1` or `$1` in `new` is a group.

    Making one raises `Refusal` if it cannot be used.
    """

    def __init__(self, old: str, new: str, *, is_pattern: bool, ignore_case: bool) -> None:
        if not old:
            raise Refusal(_("Type the text to find."))
        if max(len(old), len(new)) > MAX_LENGTH:
            message = _("The text to find and its replacement can have %(limit)d characters each.")
            raise Refusal(message % {"limit": MAX_LENGTH})
        old = unicodedata.normalize("NFC", old)
        self._replacement: list[bytes | int] = [new.encode()]
        source = self._rewritten(old) if is_pattern else re2.escape(old)
        self._compiled = _compile(source, ignore_case=ignore_case)
        self._whole_match = 1 if is_pattern else 0
        if is_pattern:
            self._replacement = self._parts(new, _compile(old).groups)

    def replace(self, text: str) -> str:
        """Return the text with every occurrence replaced, or raise `Skip`."""
        data, result = text.encode(), bytearray()
        deadline = time.thread_time() + MAX_SECONDS
        position, last_end = 0, -1
        while position <= len(data) and (found := self._compiled.search(data, position)):
            start, end = found.span(self._whole_match)
            # Or ".*" would match again after the whole text, and the replacement come twice.
            if start != end or end != last_end:
                result += data[max(last_end, 0) : start]
                for part in self._replacement:
                    result += part if isinstance(part, bytes) else found[part] or b""
                    if len(result) > 4 * MAX_LONG_TEXT:
                        raise Skip(SkipCause.TOO_LONG)
                last_end = end
            position = end if end > position else _next_character(data, position)
            if time.thread_time() > deadline:
                raise Skip(SkipCause.TOO_SLOW)
        return text if last_end < 0 else (result + data[last_end:]).decode()

    def _rewritten(self, pattern: str) -> str:
        """Return a pattern with the same meaning in every script, whose group 1 is the match."""
        _compile(pattern)
        # A class of all letters is many instructions, of which a search follows only one.
        if _compile(_PROPERTY.sub("a", pattern)).programsize > MAX_STEPS:
            raise Refusal(_("This pattern is too complex. Use fewer or smaller repetitions."))
        tokens = _TOKEN.findall(pattern)
        flags = tokens.pop(0) if tokens[0].startswith("(?") else ""
        before = after = ""
        if not _has_branches(tokens):
            if tokens[:1] == [r"\b"]:
                before, tokens = f"(?:^|[^{_LETTERS}])", tokens[1:]
            if tokens[-1:] == [r"\b"]:
                after, tokens = f"(?:[^{_LETTERS}]|$)", tokens[:-1]
        return f"{flags}{before}({''.join(map(_in_any_script, tokens))}){after}"

    def _parts(self, replacement: str, groups: int) -> list[bytes | int]:
        """Divide a replacement into its texts and the numbers of its groups."""
        parts: list[bytes | int] = []
        end = 0
        for found in _IN_REPLACEMENT.finditer(replacement):
            if found[1] and int(found[1]) > groups:
                raise Refusal(_("The pattern has no group %(number)s.") % {"number": found[1]})
            parts.append(replacement[end : found.start()].encode())
            parts.append(int(found[1]) + 1 if found[1] else found[2].encode())
            end = found.end()
        return [*parts, replacement[end:].encode()]


def _compile(pattern: str, *, ignore_case: bool = False) -> Any:
    options = re2.Options()
    options.log_errors, options.case_sensitive = False, not ignore_case
    try:
        return re2.compile(pattern.encode(), options)
    except re2.error as error:
        problem = error.args[0].decode(errors="replace")
        message = _("This pattern cannot be used: %(problem)s")
        raise Refusal(message % {"problem": problem}) from error


def _has_branches(tokens: list[str]) -> bool:
    """Say whether a pattern has a "|" outside all brackets."""
    depth = 0
    for part in tokens:
        depth += (part == "(") - (part == ")")
        if part == "|" and not depth:
            return True
    return False


def _in_any_script(part: str) -> str:
    if part in (r"\b", r"\B", r"\C"):
        message = _(
            "%(sign)s cannot be used there. A word’s edge can begin or end a pattern, "
            "as in %(example)s."
        )
        raise Refusal(message % {"sign": part, "example": r"\b(one|two)\b"})
    if part.startswith("["):
        return _ESCAPE.sub(_within_class, part)
    if part.startswith("\\") and (members := _CLASSES.get(part[1:].lower())):
        return f"[{'^' * part[1].isupper()}{members}]"
    return part


def _within_class(escape: re.Match[str]) -> str:
    if escape[1] == "W":
        return r"\pP\pS\pZ\pC"
    return r"\P{Nd}" if escape[1] == "D" else _CLASSES.get(escape[1], escape[0])


def _next_character(data: bytes, position: int) -> int:
    """Return where the character after this one begins in UTF-8."""
    position += 1
    while position < len(data) and data[position] & 0xC0 == 0x80:
        position += 1
    return position
