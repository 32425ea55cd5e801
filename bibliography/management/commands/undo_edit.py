from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from bibliography.bulk_edits import services
from bibliography.management.bulk_edits import BulkEditCommand, describe_skipped, list_skipped
from bibliography.models import BulkEdit
from bibliography.models.bulk_edits import Stage
from moderation.management import members


class Command(BulkEditCommand):
    help = "Take a bulk edit back, in every work that has not been edited since."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "edit", type=int, metavar="EDIT", help="The number that edit_citations reported."
        )
        super().add_arguments(parser)

    def run(self, **options: Any) -> dict[str, Any]:
        editor = members.named(options["user"]) if options["user"] else None
        edit = BulkEdit.objects.filter(pk=options["edit"]).first()
        if edit is None:
            raise CommandError(f"There is no edit {options['edit']}.")
        self.finish_earlier(sparing=edit)
        # An undo that had ended is tried again on the works that it skipped, and counts only those.
        earlier = edit.restored if edit.stage == Stage.UNDONE else 0
        services.undo(editor, edit, options["reason"])
        self.finish(edit, until=Stage.UNDONE)
        skipped = list_skipped(services.skipped_items(edit, by_undo=True))
        return {
            "restored": edit.restored - earlier,
            "skipped": len(skipped),
            "skipped_works": skipped,
        }

    def describe(self, result: dict[str, Any]) -> str:
        summary = "Restored {restored:,} and skipped {skipped:,}.".format_map(result)
        return "\n".join([*describe_skipped(result["skipped_works"]), summary])
