from moderation.models.appeals import Appeal
from moderation.models.bans import Ban
from moderation.models.evaluations import Evaluation
from moderation.models.invitations import Invitation, UnprovenAddress
from moderation.models.juries import Seat
from moderation.models.ledger import Batch, Concealment, Content, Contribution, State, Vote
from moderation.models.log import Action, LogEntry
from moderation.models.members import Member, Role
from moderation.models.notifications import Notification
from moderation.models.queue import CannedReason, QueuePreferences
from moderation.models.reports import Report
from moderation.models.spam import AboutARow, Allowance, LearnedFilter, Suspicion
from moderation.models.tokens import StoredAnswer, Token

__all__ = [
    "AboutARow",
    "Action",
    "Allowance",
    "Appeal",
    "Ban",
    "Batch",
    "CannedReason",
    "Concealment",
    "Content",
    "Contribution",
    "Evaluation",
    "Invitation",
    "LearnedFilter",
    "LogEntry",
    "Member",
    "Notification",
    "QueuePreferences",
    "Report",
    "Role",
    "Seat",
    "State",
    "StoredAnswer",
    "Suspicion",
    "Token",
    "UnprovenAddress",
    "Vote",
]
