from argparse import ArgumentParser
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import IO, Any, TypeVar

from django.core.management import CommandError

from bibliography.citing import references, styles
from bibliography.citing.documents import DOCUMENTS
from bibliography.citing.errors import CitingError
from bibliography.exports import licence_notice
from bibliography.formats import WRITERS, Record
from bibliography.management.files import print_bytes, write_file
from bibliography.models import Citation
from bibliography.site_fields.private_values import with_private_values
from escrutinio.batching import batched
from escrutinio.commands import SiteCommand
from escrutinio.site_settings import site_settings

Item = TypeVar("Item")
Write = Callable[[IO[bytes]], None]


class Command(SiteCommand):
    help = "Write every public citation: oldest first, or as a formatted bibliography."
    expected_errors = (CitingError,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--format", required=True, choices=[*WRITERS, *DOCUMENTS])
        parser.add_argument(
            "--style",
            help="For text, html and docx: mla (the default), chicago, apa or a CSL style's name.",
        )
        parser.add_argument(
            "--locale",
            choices=list(dict(site_settings.languages)),
            default="en",
            help='The language of words such as "edited by". By default, en.',
        )
        parser.add_argument(
            "--annotations",
            action="store_true",
            help="For text, html and docx: print each work's annotation under its reference.",
        )
        parser.add_argument(
            "--private",
            action="store_true",
            help="Include the private fields. Not for text, html and docx.",
        )
        parser.add_argument("--output", metavar="FILE", help="By default, standard output.")

    def handle(self, *args: Any, **options: Any) -> str | None:
        if options["json"] and options["output"] is None:
            if options["format"] != "csl-json":
                raise CommandError("With --json, name a file for the export with --output.")
            # The export is itself the one JSON document.
            options["json"] = False
        return super().handle(*args, **options)

    def run(self, **options: Any) -> dict[str, Any] | None:
        self.exported, self._with_private = 0, options["private"]
        if options["private"] and options["format"] in DOCUMENTS:
            raise CommandError(f"--private applies only to these formats: {', '.join(WRITERS)}.")
        write = self._writer(
            options["format"], options["style"], options["locale"], options["annotations"]
        )
        if options["output"] is None:
            self._print(write, is_text=options["format"] != "docx")
            return None
        write_file(options["output"], write)
        return {"exported": self.exported, "output": options["output"]}

    def describe(self, result: dict[str, Any]) -> str:
        return f"Citations written to {result['output']}: {result['exported']:,}."

    def _writer(self, format: str, style_name: str | None, language: str, annotated: bool) -> Write:
        if format in DOCUMENTS:
            style = styles.get(style_name or site_settings.default_citation_style)
            formatted = references.in_batches(_by_author(), style, language, annotated=annotated)
            return partial(DOCUMENTS[format].write_with_licence, self._counted(formatted))
        if style_name or annotated:
            flag = "--style" if style_name else "--annotations"
            raise CommandError(f"{flag} applies only to these formats: {', '.join(DOCUMENTS)}.")
        if not WRITERS[format].add_notice and (notice := licence_notice()):
            # The file has no place for it.
            self.stderr.write(notice)
        return partial(self._write_records, format)

    def _write_records(self, format: str, file: IO[bytes]) -> None:
        # If writing fails, the cursor must be closed before its connection is.
        with closing(_oldest_first()) as rows:
            records = with_private_values(rows) if self._with_private else (row[1] for row in rows)
            pieces = WRITERS[format].write_with_notice(self._counted(records), licence_notice())
            file.writelines(piece.encode() for piece in pieces)

    def _counted(self, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            self.exported += 1
            yield item

    def _print(self, write: Write, *, is_text: bool) -> None:
        if not is_text and (getattr(self.stdout, "buffer", None) is None or self.stdout.isatty()):
            raise CommandError("A Word file cannot be shown here. Name a file with --output.")
        print_bytes(self.stdout, write)


def _oldest_first() -> Generator[tuple[int, Record], None, None]:
    yield from Citation.objects.public().order_by("pk").values_list("pk", "record").iterator()


def _by_author() -> Iterator[Record]:
    """Yield the public records in order of author. Only the sort keys are all in memory at once."""
    rows = Citation.objects.public().values_list("pk", "record")
    order = sorted((references.filing_name(record), pk) for pk, record in rows.iterator())
    for ids in batched((pk for _name, pk in order), references.BATCH_SIZE):
        found = dict(rows.filter(pk__in=ids))
        yield from (found[pk] for pk in ids if pk in found)
