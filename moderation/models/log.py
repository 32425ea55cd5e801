from typing import Any, NoReturn

from django.db import NotSupportedError, models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from moderation.models.ledger import Batch, Contribution
from moderation.models.members import Member


class Action(models.TextChoices):
    PUBLISHED = "published", _("Published at once")
    VOTED_FOR = "voted_for", _("Voted to approve")
    VOTED_AGAINST = "voted_against", _("Voted to reject")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    AMENDED = "amended", _("Changed by its author")
    EDITED = "edited", _("Edited")
    UNDONE = "undone", _("Decision undone")
    CLOSED = "closed", pgettext_lazy("proposal", "Closed")
    REOPENED = "reopened", _("Reopened")
    HIDDEN = "hidden", _("Hidden")
    RESTORED = "restored", _("Restored")
    MERGED = "merged", _("Merged")
    UNMERGED = "unmerged", _("Merge undone")
    SPLIT = "split", _("Author split")
    APPEALED = "appealed", _("Appealed")
    APPEAL_GRANTED = "appeal_granted", _("Appeal granted")
    APPEAL_DENIED = "appeal_denied", _("Appeal denied")
    ROLE_CHANGED = "role_changed", _("Role changed")
    NOMINATION_DECLINED = "nomination_declined", _("Nomination declined")
    INVITATION_ACCEPTED = "invitation_accepted", _("Invitation accepted")
    OWNER_ADDED = "owner_added", _("Made an owner")
    OWNER_REMOVED = "owner_removed", _("Ownership ended")
    ACCESS_RESTORED = "access_restored", _("Access restored")
    BANNED = "banned", _("Banned")
    UNBANNED = "unbanned", _("Ban lifted")
    TEXT_RELEASED = "text_released", _("Held text published")
    TEXT_REMOVED = "text_removed", _("Held text removed")
    TAKEN_DOWN = "taken_down", _("Taken down")
    TAKEDOWN_LIFTED = "takedown_lifted", _("Takedown lifted")
    SITE_CHANGED = "site_changed", _("Site changed")


def _refuse() -> NoReturn:
    raise NotSupportedError("The log is append-only: add an entry that corrects the old one.")


class AppendOnlyQuerySet(models.QuerySet["LogEntry"]):
    def update(self, **kwargs: Any) -> NoReturn:
        _refuse()

    def delete(self) -> NoReturn:
        _refuse()

    def bulk_create(self, *args: Any, **kwargs: Any) -> list["LogEntry"]:
        if kwargs.get("update_fields"):
            _refuse()
        return super().bulk_create(*args, **kwargs)


class LogEntry(models.Model):
    """Who did what to a contribution, a batch or a member, and why."""

    created_at = models.DateTimeField(default=timezone.now)
    # No actor means the operator or the reputation rules.
    actor = models.ForeignKey(Member, models.PROTECT, null=True, related_name="actions")
    action = models.CharField(max_length=20, choices=Action)
    contribution = models.ForeignKey(Contribution, models.PROTECT, null=True, related_name="log")
    batch = models.ForeignKey(Batch, models.PROTECT, null=True, related_name="log")
    member = models.ForeignKey(Member, models.PROTECT, null=True, related_name="log")
    reason = models.TextField(blank=True)
    details = models.JSONField(default=dict)
    # Shared by the entries that one action made, which the log shows as one line.
    line_key = models.UUIDField(null=True)

    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["created_at", "id"]),
            models.Index(fields=["action", "created_at", "id"]),
            models.Index(
                fields=["line_key", "id"],
                condition=models.Q(line_key__isnull=False),
                name="logentry_line",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.created_at:%Y-%m-%d} {self.action}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        # Or a new instance that was given an old entry's key would overwrite it.
        kwargs["force_insert"] = True
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        _refuse()
