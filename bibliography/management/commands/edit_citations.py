from argparse import ArgumentParser
from collections.abc import Callable
from typing import Any

from django.core.management import CommandError

from bibliography.bulk_edits import operations, services
from bibliography.management.bulk_edits import BulkEditCommand, describe_skipped, list_skipped
from bibliography.models.bulk_edits import Stage
from moderation.management import members

_ON_LISTS: dict[str, Callable[[Any], operations.Operation]] = {
    "add_subject": operations.AddSubjects,
    "remove_subject": operations.RemoveSubjects,
    "add_tag": operations.AddTags,
    "remove_tag": operations.RemoveTags,
}


class Command(BulkEditCommand):
    help = "Change a field, or the subjects or tags, of every work that a search finds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--where",
            required=True,
            metavar="QUERYSTRING",
            help="A search’s address after the “?”. Empty means every work.",
        )
        parser.add_argument("--field", metavar="F", help="Such as container-title, type or date.")
        what = parser.add_mutually_exclusive_group(required=True)
        what.add_argument("--set", metavar="V")
        what.add_argument("--replace", nargs=2, metavar=("OLD", "NEW"))
        what.add_argument("--clear", action="store_true")
        for verb in ("add", "remove"):
            many: dict[str, Any] = {"nargs": "+", "action": "extend"}
            what.add_argument(f"--{verb}-subject", type=int, metavar="ID", **many)
            what.add_argument(f"--{verb}-tag", metavar="NAME", **many)
        parser.add_argument(
            "--pattern", action="store_true", help=r"OLD is a regular expression; \1 is a group."
        )
        parser.add_argument("--ignore-case", action="store_true", help="Find OLD in any case.")
        parser.add_argument("--dry-run", action="store_true", help="Count, and change nothing.")
        super().add_arguments(parser)

    def run(self, **options: Any) -> dict[str, Any]:
        editor = members.named(options["user"]) if options["user"] else None
        operation = _operation(options).checked()
        criteria = services.criteria_at(options["where"])
        if not options["dry_run"]:
            self.finish_earlier()
        ids, edit = services.works_matching(criteria), None
        if options["dry_run"] or not ids:
            counts, skipped = services.rehearse(editor, operation, ids)
        else:
            edit = services.prepare(editor, operation, ids, where=criteria.query_string())
            services.start(editor, edit, options["reason"])
            self.finish(edit, until=Stage.APPLIED)
            counts, skipped = services.counts(edit), list(services.skipped_items(edit))
        return {
            "matched": counts.matched,
            "changed": counts.changed + counts.planned,
            "skipped": counts.skipped,
            "edit": edit.pk if edit else None,
            "unchanged": counts.unchanged,
            "skipped_works": list_skipped(skipped),
        }

    def describe(self, result: dict[str, Any]) -> str:
        if not result["matched"]:
            return "No work matches."
        if result["edit"] is None:
            summary = "Matched {matched:,}; would change {changed:,} and skip {skipped:,}."
        else:
            summary = "Matched {matched:,}; changed {changed:,} and skipped {skipped:,}."
            summary += " To take it back: undo_edit {edit}" if result["changed"] else ""
        return "\n".join([*describe_skipped(result["skipped_works"]), summary.format_map(result)])


def _operation(options: dict[str, Any]) -> operations.Operation:
    field = options["field"]
    if (options["pattern"] or options["ignore_case"]) and not options["replace"]:
        raise CommandError("--pattern and --ignore-case go with --replace.")
    for name, operation in _ON_LISTS.items():
        if options[name] and field:
            raise CommandError("Subjects and tags take no --field.")
        if options[name]:
            return operation(tuple(options[name]))
    if field is None:
        raise CommandError("Name the field to change with --field.")
    if options["replace"]:
        old, new = options["replace"]
        return operations.ReplaceInField(
            field, old, new, options["pattern"], options["ignore_case"]
        )
    if options["clear"]:
        return operations.ClearField(field)
    return operations.SetField(field, options["set"])
