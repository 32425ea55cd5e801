"""A bulk edit that stands, and one that was undone."""

from bibliography.bulk_edits import drafting, services
from bibliography.bulk_edits.operations import ReplaceInField
from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.models import BulkEdit
from bibliography.search.criteria import Criteria


def play(cast: Cast) -> None:
    with days_ago(3):
        _rename_place(cast, "Princeton", "Princeton, N.J.", "American towns are given their state.")
    with days_ago(2):
        edit = _rename_place(cast, "Torino", "Turin", "The English name.")
    with days_ago(1):
        services.undo(cast.moderator, edit, "We give places as the title page does.")
        services.finish(edit)


def _rename_place(cast: Cast, old: str, new: str, reason: str) -> BulkEdit:
    operation = ReplaceInField("publisher-place", f"^{old}$", new, is_pattern=True)
    edit = drafting.prepare_for_search(cast.moderator, operation, Criteria())
    return services.finish(services.start(cast.moderator, edit, reason))
