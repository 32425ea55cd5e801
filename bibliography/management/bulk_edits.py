"""What the commands that make and undo bulk edits share."""

import time
from argparse import ArgumentParser
from collections.abc import Iterable
from typing import Any

from bibliography.bulk_edits import services
from bibliography.management.tuning import fewer_collections, tune_sqlite
from bibliography.models import BulkEdit, BulkEditItem
from bibliography.models.bulk_edits import Stage
from escrutinio.commands import SiteCommand
from moderation.errors import Conflict, Refusal

_SECONDS_BETWEEN_REPORTS = 2
_SKIPPED_SHOWN = 20


class BulkEditCommand(SiteCommand):
    expected_errors = (Refusal,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--reason", default="", help="Shown in each work’s history.")
        parser.add_argument("--user", metavar="NAME", help="Act as this moderator.")

    def finish_earlier(self, *, sparing: BulkEdit | None = None) -> None:
        """Finish what a command that was killed has left, if no server has."""
        for edit in services.under_way():
            if edit == sparing:
                continue
            self.stderr.write(f"Finishing edit {edit.pk}, which is under way.", style_func=str)
            self._run(edit)

    def finish(self, edit: BulkEdit, until: Stage) -> None:
        """Run an edit to the end of its stage, and refuse to call anything else a success."""
        self._run(edit)
        if edit.stage != until:
            why = edit.get_stop_cause_display() or "A moderator has taken it over."
            raise Conflict(f"Edit {edit.pk} did not finish. {why}")

    def _run(self, edit: BulkEdit) -> None:
        reported = time.monotonic()

        def report() -> None:
            nonlocal reported
            if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                reported, percent = time.monotonic(), services.counts(edit).percent
                self.stderr.write(f"Edit {edit.pk}: {percent}% done.", style_func=str)

        tune_sqlite()
        with fewer_collections():
            services.finish(edit, report)


def list_skipped(items: Iterable[BulkEditItem]) -> list[dict[str, Any]]:
    return [
        {
            "id": item.citation_id,
            "key": item.citation.record.get("citation-key", ""),
            "reason": item.why_skipped,
        }
        for item in items
    ]


def describe_skipped(works: list[dict[str, Any]]) -> list[str]:
    lines = ["Skipped {id} ({key}): {reason}".format_map(each) for each in works[:_SKIPPED_SHOWN]]
    return lines + ["--json lists the rest."] * (len(works) > _SKIPPED_SHOWN)
