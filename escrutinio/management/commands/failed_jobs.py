from typing import Any

from django.core.management import CommandError, CommandParser

from escrutinio.commands import SiteCommand
from escrutinio.jobs import failures

SHOWN = ("id", "task", "kwargs", "attempts", "finished_at", "reason", "error")


class Command(SiteCommand):
    help = "List the jobs that were given up, after trying some again or dismissing them."

    def add_arguments(self, parser: CommandParser) -> None:
        action = parser.add_mutually_exclusive_group()
        action.add_argument(
            "--retry", nargs="*", type=int, metavar="ID", help="Queue these again; with no ID, all."
        )
        action.add_argument(
            "--dismiss", nargs="+", type=int, metavar="ID", help="Stop reporting these, for good."
        )

    def run(self, **options: Any) -> dict[str, Any]:
        failed = set(failures.outstanding().values_list("pk", flat=True))
        to_retry = failed if options["retry"] == [] else set(options["retry"] or ())
        to_dismiss = set(options["dismiss"] or ())
        if unknown := (to_retry | to_dismiss) - failed:
            raise CommandError(f"No failed job has the id {min(unknown)}.")
        return {
            "retried": failures.retry(to_retry) if to_retry else 0,
            "dismissed": failures.dismiss(to_dismiss) if to_dismiss else 0,
            "jobs": [{key: getattr(job, key) for key in SHOWN} for job in failures.outstanding()],
        }

    def describe(self, result: dict[str, Any]) -> str:
        done = [f"Jobs {key}: {result[key]}." for key in ("retried", "dismissed") if result[key]]
        left = [
            "{id}  {finished_at:%Y-%m-%d %H:%M %Z}  {task}  {reason}".format_map(job)
            for job in result["jobs"]
        ]
        return "\n".join(done + (left or ["There are no failed jobs."]))
