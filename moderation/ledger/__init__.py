"""The one place where a contribution changes state.

Each function locks the rows, checks the right, changes the state, appends to the log and queues
follow-up work, all in one transaction. Nothing is ever deleted, so every decision can be undone.
"""

from moderation.ledger.batches import begin_withdrawal, withdraw_chunk, withdrawable
from moderation.ledger.deciding import Outcome, overturn, reopen, settle, undo, vote, vote_on_many
from moderation.ledger.editing import begin_edit, record_edit
from moderation.ledger.hiding import hide, restore
from moderation.ledger.states import (
    checked_reason,
    current,
    lock,
    lock_all,
    lock_with_accused,
    redescribe,
)
from moderation.ledger.submitting import amend, hold, submit, withdraw, withdraw_all_waiting
from moderation.ledger.superseding import reinstatable, reinstate, retarget, revoke, supersede

__all__ = [
    "Outcome",
    "amend",
    "begin_edit",
    "begin_withdrawal",
    "checked_reason",
    "current",
    "hide",
    "hold",
    "lock",
    "lock_all",
    "lock_with_accused",
    "overturn",
    "record_edit",
    "redescribe",
    "reinstatable",
    "reinstate",
    "reopen",
    "restore",
    "retarget",
    "revoke",
    "settle",
    "submit",
    "supersede",
    "undo",
    "vote",
    "vote_on_many",
    "withdraw",
    "withdraw_all_waiting",
    "withdraw_chunk",
    "withdrawable",
]
