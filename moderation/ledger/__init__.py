"""The one place where a contribution changes state.

Each function locks the rows, checks the right, changes the state, appends to the log and queues
follow-up work, all in one transaction. Nothing is ever deleted, so every decision can be undone.
"""

from escrutinio.deprecation import keep_old_names
from moderation.ledger.batches import begin_withdrawal, withdraw_chunk, withdrawable
from moderation.ledger.deciding import (
    VoteResult,
    overturn,
    reopen,
    settle,
    undo,
    vote,
    vote_on_many,
)
from moderation.ledger.duplicates import merged_away, reinstatable, standing_duplicates
from moderation.ledger.editing import begin_edit, record_bulk_edit, record_edit
from moderation.ledger.hiding import (
    effective_causes,
    follow_causes,
    hide,
    is_hidden,
    restore,
    restore_some,
)
from moderation.ledger.leaving import withdraw_all_waiting
from moderation.ledger.mass_hiding import hide_many, unfinished_hiding
from moderation.ledger.moot import close_moot, close_moot_about, moot_but_waiting
from moderation.ledger.setting_aside import bring_back, set_aside
from moderation.ledger.states import (
    checked_reason,
    lock,
    lock_all,
    lock_with_accused,
    one_action,
    refresh_summary,
    reload_member,
)
from moderation.ledger.submitting import (
    amend,
    lock_for_author,
    submit,
    withdraw,
    withdraw_hidden,
)
from moderation.ledger.superseding import reinstate, retarget, revoke, supersede
from moderation.ledger.undoing import undo_on_many
from moderation.locks import lock_ids

__all__ = [
    "VoteResult",
    "amend",
    "begin_edit",
    "begin_withdrawal",
    "bring_back",
    "checked_reason",
    "close_moot",
    "close_moot_about",
    "effective_causes",
    "follow_causes",
    "hide",
    "hide_many",
    "is_hidden",
    "lock",
    "lock_all",
    "lock_for_author",
    "lock_ids",
    "lock_with_accused",
    "merged_away",
    "moot_but_waiting",
    "one_action",
    "overturn",
    "record_bulk_edit",
    "record_edit",
    "refresh_summary",
    "reinstatable",
    "reinstate",
    "reload_member",
    "reopen",
    "restore",
    "restore_some",
    "retarget",
    "revoke",
    "set_aside",
    "settle",
    "standing_duplicates",
    "submit",
    "supersede",
    "undo",
    "undo_on_many",
    "unfinished_hiding",
    "vote",
    "vote_on_many",
    "withdraw",
    "withdraw_all_waiting",
    "withdraw_chunk",
    "withdraw_hidden",
    "withdrawable",
]

keep_old_names(
    __name__,
    current="reload_member",
    redescribe="refresh_summary",
    Outcome="VoteResult",
    hold="lock_for_author",
)
