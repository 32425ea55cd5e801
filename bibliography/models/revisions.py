from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from bibliography.models.bulk_edits import BulkEdit
from bibliography.models.citations import Citation, RecordKey
from moderation.models import Content, Member
from moderation.models.ledger import REASON_LENGTH


class Suggestion(Content):
    """A proposed correction: only the fields it changes. None stands for an absent field."""

    citation = models.ForeignKey(Citation, models.PROTECT, related_name="suggestions")
    # The version it was made from, which `before` quotes.
    version = models.PositiveIntegerField()
    before = models.JSONField()
    after = models.JSONField()
    note = models.TextField(max_length=REASON_LENGTH)
    # Whether the moderator who accepted it changed it first.
    is_amended = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.note


class Cause(models.TextChoices):
    CONTRIBUTED = "contributed", _("Contributed")
    EDITED = "edited", _("Edited")
    SUGGESTED = "suggested", _("Suggested correction")
    UNDONE = "undone", _("Correction taken back")
    REVERTED = "reverted", _("Reverted")
    IMPORTED = "imported", _("Updated by an import")
    BULK_EDITED = "bulk_edited", _("Changed by a bulk edit")
    BULK_UNDONE = "bulk_undone", _("Bulk edit undone")


class Revision(models.Model):
    """One version of a record. A citation that was never edited has no rows."""

    citation = models.ForeignKey(Citation, models.PROTECT, related_name="revisions")
    version = models.PositiveIntegerField()
    record = models.JSONField()
    cause = models.CharField(max_length=12, choices=Cause)
    author = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    suggestion = models.ForeignKey(Suggestion, models.PROTECT, null=True, related_name="revisions")
    bulk_edit = models.ForeignKey(BulkEdit, models.PROTECT, null=True, related_name="revisions")
    # The version that a revert brought back.
    restores = models.PositiveIntegerField(null=True)
    created_at = models.DateTimeField(default=timezone.now)
    # Whether the citation was public when the next version replaced this one.
    was_public = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(RecordKey(), name="revision_key")]
        constraints = [
            models.UniqueConstraint(fields=["citation", "version"], name="one_row_per_version")
        ]

    def __str__(self) -> str:
        return f"{self.citation_id} v{self.version}"
