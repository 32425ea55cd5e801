"""The files that a formatted bibliography comes in."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from io import BytesIO
from itertools import chain
from typing import IO

from django.http import HttpResponse
from django.utils.html import escape, format_html
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bibliography.citing import word
from bibliography.citing.references import Reference
from escrutinio import licences
from escrutinio.deprecation import keep_old_names

_OPENING = """<!doctype html>
<html lang="{language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
p {{ padding-inline-start: 2em; text-indent: -2em; }}
em em, .csl-no-emph {{ font-style: normal; }}
.smallcaps {{ font-variant: small-caps; }}
</style>
"""


@dataclass(frozen=True)
class DocumentFormat:
    extension: str
    content_type: str
    # Takes the references and the file to write to.
    write: Callable[[Iterable[Reference], IO[bytes]], None]

    def write_with_licence(self, references: Iterable[Reference], file: IO[bytes]) -> None:
        """Write the references and, set apart under them, the site's licence if it has one."""
        if statement := licences.statement():
            references = chain(references, (Reference(escape(line)) for line in ("", statement)))
        self.write(references, file)

    def as_download(self, references: Iterable[Reference], name: str) -> HttpResponse:
        file = BytesIO()
        self.write_with_licence(references, file)
        disposition = content_disposition_header(True, f"{name}.{self.extension}")
        headers = {"Content-Disposition": disposition, "X-Robots-Tag": "noindex"}
        return licences.linked(HttpResponse(file.getvalue(), self.content_type, headers=headers))


def _text(references: Iterable[Reference], file: IO[bytes]) -> None:
    for reference in references:
        file.write(f"{reference.text}\n".encode())
        file.writelines(f"    {line}\n".encode() for line in reference.note_lines)


def _html(references: Iterable[Reference], file: IO[bytes]) -> None:
    file.write(format_html(_OPENING, language=get_language(), title=_("Bibliography")).encode())
    for reference in references:
        file.write(f'<p dir="auto">{reference.html}</p>\n'.encode())
        for line in reference.note_lines:
            file.write(format_html('<blockquote dir="auto">{}</blockquote>\n', line).encode())
    file.write(b"</html>\n")


DOCUMENTS = {
    "text": DocumentFormat("txt", "text/plain; charset=utf-8", _text),
    "html": DocumentFormat("html", "text/html; charset=utf-8", _html),
    "docx": DocumentFormat("docx", word.CONTENT_TYPE, word.write),
}


keep_old_names(__name__, Document="DocumentFormat")
