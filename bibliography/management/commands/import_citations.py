from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from bibliography import formats
from bibliography.field_uses import places
from bibliography.imports.importer import Importer, Remark
from bibliography.imports.options import ImportOptions
from bibliography.imports.updating import Left
from bibliography.intake.new_works import label_for
from bibliography.management.files import read_source
from bibliography.management.tuning import fewer_collections, tune_sqlite
from bibliography.site_fields import mapping
from escrutinio.commands import SiteCommand
from escrutinio.deprecation import keep_old_names
from moderation import permissions
from moderation.errors import Refusal
from moderation.models import Member


class Command(SiteCommand):
    help = "Import bibliography files. Files named together share @string and crossref definitions."
    expected_errors = (formats.FormatError, Refusal)

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument(
            "--format",
            metavar="F",
            help=f"One of {', '.join(formats.READERS)}. By default, told from the content.",
        )
        parser.add_argument(
            "--user",
            metavar="NAME",
            help="Contribute as this member. By default, publish at once as the operator.",
        )
        parser.add_argument("--keep-duplicates", action="store_true", help="Store every record.")
        parser.add_argument("--dry-run", action="store_true", help="Count, but store nothing.")
        parser.add_argument(
            "--map",
            action="append",
            metavar="FIELD=USE",
            help="Give a field a use, which is remembered: subject, annotation, title:LANGUAGE, "
            "identifier, public:LABEL, facet:LABEL, private or none. May be repeated.",
        )
        parser.add_argument(
            "--id-field",
            metavar="FIELD",
            help="The field that holds the source's ids, which is remembered. At first, the key.",
        )
        parser.add_argument(
            "--update", action="store_true", help="Apply changes to the works that have these ids."
        )

    def run(self, **options: Any) -> dict[str, Any]:
        member = None if options["user"] is None else _member(options["user"])
        if options["update"] and options["keep_duplicates"]:
            raise CommandError("Choose either --update or --keep-duplicates.")
        uses = mapping.parse_mapping(options["map"] or [])
        chosen = ImportOptions(uses, options["id_field"], options["update"])
        sources = [read_source(name) for name in options["files"]]
        tune_sqlite()
        with _progress_bar() as bar, fewer_collections():
            task = bar.add_task("Reading", total=None)
            reading = formats.read(sources, options["format"])
            if chosen.has_choices:
                chosen = chosen.checked(member, chosen.survey(reading).fields())
            importer = Importer(member, keep_duplicates=options["keep_duplicates"], options=chosen)
            bar.update(
                task,
                description="Checking" if options["dry_run"] else "Importing",
                total=len(reading),
            )
            report = importer.run(
                reading,
                # The label is public, and the server's folders are not.
                label=label_for([Path(source.name).name for source in sources]),
                dry_run=options["dry_run"],
                on_progress=lambda read: bar.update(task, completed=read),
            )
        return {
            "read": report.read,
            "imported": report.imported,
            "updated": report.updated,
            "duplicates": report.duplicates,
            "failed": [asdict(failure) for failure in report.failed],
            "warnings": [
                {"file": entry.file, "line": entry.line, "reason": entry.warning}
                for entry in report.doubtful
            ],
            "unknown_fields": {
                each.name: each.count for each in report.fields if not each.is_known
            },
            "conflicts": [_described(each) for each in report.remarks if each.fields],
            "left": [_described(each) for each in report.remarks if each.left],
            "batch": report.batch.pk if report.batch else None,
            "dry_run": options["dry_run"],
            "pending": member is not None and not permissions.can_moderate(member),
        }

    def describe(self, result: dict[str, Any]) -> str:
        remarks = [*result["failed"], *result["warnings"], *result["conflicts"], *result["left"]]
        lines = ["{file}:{line}: {reason}".format_map(remark) for remark in remarks]
        if result["unknown_fields"]:
            counts = (f"{name} ({count:,})" for name, count in result["unknown_fields"].items())
            lines.append(f"The source's own fields, which --map gives a use: {', '.join(counts)}.")
        updated = f"updated {result['updated']:,}, " if result["updated"] else ""
        lines.append(
            f"Read {result['read']:,}: imported {result['imported']:,}, {updated}"
            f"duplicates {result['duplicates']:,}, failed {len(result['failed']):,}."
        )
        if result["dry_run"]:
            lines.append("This was a dry run: nothing was stored.")
        elif result["pending"] and result["imported"]:
            lines.append("The imported records are waiting in the moderation queue.")
        if result["batch"]:
            lines.append(f"This is batch {result['batch']}, which withdraw_import can take back.")
        if result["updated"] and not result["dry_run"]:
            lines.append("To take an update back, revert it in its work's history.")
        return "\n".join(lines)


def _described(remark: Remark) -> dict[str, Any]:
    described = {"file": remark.file, "line": remark.line, "citation": remark.work_id}
    if remark.left:
        return described | {"cause": remark.left, "reason": str(Left(remark.left).label)}
    fields = [place.removeprefix(places.CUSTOM) for place in remark.fields]
    reason = f"Corrected on the site, so citation {remark.work_id} keeps its {', '.join(fields)}."
    return described | {"fields": fields, "reason": reason}


def _progress_bar() -> Progress:
    return Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        redirect_stdout=False,
    )


def _member(name: str) -> Member:
    member = Member.objects.filter(username__iexact=name).first()
    if member is None:
        raise CommandError(f"There is no member named “{name}”.")
    if not permissions.can_contribute(member):
        raise CommandError(f"The account “{name}” cannot contribute.")
    return member


keep_old_names(
    __name__,
    ALLOCATIONS_PER_COLLECTION="bibliography.management.tuning:ALLOCATIONS_PER_COLLECTION",
    SQLITE_PRAGMAS="bibliography.management.tuning:SQLITE_PRAGMAS",
)
