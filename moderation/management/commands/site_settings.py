from typing import Any

from django.core.management.base import CommandError, CommandParser

from escrutinio.commands import SiteCommand
from escrutinio.site_settings import as_text
from moderation.errors import Refusal
from moderation.models import LogEntry
from moderation.site import settings


class Command(SiteCommand):
    help = "Show the settings that owners may change, or change them, all or none."
    expected_errors = (Refusal,)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="Write the value as its environment variable would be.",
        )
        parser.add_argument(
            "--unset", action="append", default=[], metavar="NAME", help="Go back to the default."
        )
        parser.add_argument("--reason", default="", help="Why, for the history.")
        parser.add_argument(
            "--revert",
            nargs="?",
            const="last",
            metavar="CHANGE",
            help="Revert the change with this number, or else the last one.",
        )
        parser.add_argument(
            "--overwrite", action="store_true", help="Revert even what has been changed since."
        )

    def run(self, **options: Any) -> dict[str, Any]:
        values = _values(options["set"], options["unset"])
        entry = None
        if options["revert"] is not None:
            if values:
                raise CommandError("--revert cannot go with --set or --unset.")
            entry = _revert(options["revert"], overwrite=options["overwrite"])
        elif values:
            entry = settings.change(None, values, options["reason"])
        if entry:
            self.stderr.write(f"Saved as change {entry.pk}.", str)
        return settings.current()

    def describe(self, result: dict[str, Any]) -> str:
        lines = []
        for name, found in result.items():
            lines.append(f"{name}={as_text(found['value'])}  ({found['source']})")
            if "problem" in found:
                lines.append(f"  The stored value is set aside: {found['problem']}")
        return "\n".join(lines)


def _values(assignments: list[str], unset: list[str]) -> dict[str, str | None]:
    values: dict[str, str | None] = dict.fromkeys(unset)
    for assignment in assignments:
        name, has_value, value = assignment.partition("=")
        if not has_value:
            raise CommandError("--set takes NAME=VALUE, such as quality=average.")
        if name in values:
            raise CommandError(f"{name} is named twice.")
        values[name] = value
    return values


def _revert(number: str, *, overwrite: bool) -> LogEntry:
    changes = settings.history()
    if number != "last":
        changes = changes.filter(pk=int(number)) if number.isdecimal() else changes.none()
    if (change := changes.first()) is None:
        raise CommandError("There is no such change of settings.")
    return settings.revert(None, change, overwrite=overwrite)
