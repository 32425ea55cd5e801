"""How one visitor sees pending work. Each answer is fetched once, when a page first asks."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from escrutinio.deprecation import OldAttribute
from escrutinio.site_settings import site_settings
from moderation import permissions
from moderation.models import Contribution, Member
from moderation.models.queue import QueuePreferences
from moderation.permissions import Visitor
from moderation.queue.reasons import offered
from moderation.verdicts import STANDARD, StockReason, Verdicts

# As queue.js binds them.
SHORTCUTS = [
    (["j", "k"], _("Next, previous")),
    (["a"], _("Approve, or uphold a report")),
    (["1–9"], _("Reject or dismiss with that numbered reason")),
    (["r"], _("Write a reason; Enter then rejects")),
    (["e"], _("Edit and approve")),
    (["o"], _("Open")),
    (["x", "*"], _("Select this, select all")),
    (["u"], _("Undo")),
    (["?"], _("Show or hide this help")),
]


@dataclass
class QueueViewer:
    """A visitor's queue preferences, their stock reasons, and whose names are kept from them."""

    visitor: Visitor
    shortcuts = SHORTCUTS
    is_moderators = OldAttribute("is_moderator")

    @cached_property
    def preferences(self) -> QueuePreferences:
        if not permissions.is_member(self.visitor):
            return QueuePreferences()
        return QueuePreferences.objects.filter(member=self.visitor).first() or QueuePreferences()

    @cached_property
    def reasons(self) -> list[StockReason]:
        return offered()

    def reasons_for(self, verdicts: Verdicts) -> list[StockReason]:
        return self.reasons if verdicts is STANDARD else offered(verdicts)

    @property
    def is_moderator(self) -> bool:
        return permissions.can_moderate(self.visitor)

    @property
    def votes_are_secret(self) -> bool:
        return permissions.juries_decide() and not self.is_moderator

    @cached_property
    def must_be_blind(self) -> bool:
        return self.votes_are_secret or site_settings.blind_moderation

    @property
    def is_blind(self) -> bool:
        return self.must_be_blind or self.preferences.is_blind

    def hides_author_of(self, contribution: Contribution) -> bool:
        """Say whether this visitor must not be told who made the contribution."""
        if contribution.author_id == self.visitor.pk:
            return False
        author = contribution.author
        if author and author.banned_at and not self.is_moderator:
            return True
        # The author of a report is a reporter.
        if contribution.is_confidential and not self.is_moderator:
            return True
        return contribution.is_pending and self.is_blind


def save_preferences(member: Member, *, is_blind: bool, uses_shortcuts: bool) -> None:
    QueuePreferences.objects.update_or_create(
        member=member, defaults={"is_blind": is_blind, "uses_shortcuts": uses_shortcuts}
    )
