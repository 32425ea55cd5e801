"""The bulk edits that a moderator made or undid. Like single edits, they outlast the account."""

from moderation.accounts.data_tables import PersonalData
from moderation.accounts.personal_data import register

# Without the operation, which may quote a private field.
register(
    PersonalData(
        "bulk_edits",
        "bibliography.BulkEdit",
        "editor",
        ("id", "stage", "where", "reason", "created_at", "changed"),
        erase=False,
    ),
    PersonalData(
        "bulk_edits_undone",
        "bibliography.BulkEdit",
        "undone_by",
        ("id", "undo_reason", "undone_at", "restored"),
        erase=False,
    ),
)
