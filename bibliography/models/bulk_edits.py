"""One change made to many works, and what became of each."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from bibliography.models.citations import Citation
from moderation.models import Member


class Stage(models.TextChoices):
    PREVIEWING = "previewing", pgettext_lazy("bulk edit", "Preparing the preview")
    READY = "ready", pgettext_lazy("bulk edit", "Not applied yet")
    APPLYING = "applying", pgettext_lazy("bulk edit", "Being applied")
    APPLIED = "applied", pgettext_lazy("bulk edit", "Applied")
    STOPPED = "stopped", pgettext_lazy("bulk edit", "Stopped")
    UNDOING = "undoing", pgettext_lazy("bulk edit", "Being undone")
    UNDONE = "undone", pgettext_lazy("bulk edit", "Undone")


DRAFT_STAGES = (Stage.PREVIEWING, Stage.READY)
RUNNING_STAGES = (Stage.APPLYING, Stage.UNDOING)


class StopCause(models.TextChoices):
    ASKED = "asked", _("A moderator stopped it.")
    NO_RIGHT = "no_right", _("Whoever began it is no longer a moderator.")
    FIELD_USE = "field_use", _("The field has been made private or public meanwhile.")


class BulkEdit(models.Model):
    """An operation on many works. `bibliography.bulk_edits.services` makes and runs it."""

    # As `bulk_edits.operations.Operation.as_json` gives it. Only moderators may see its values.
    operation = models.JSONField()
    # Whether it was previewed as an edit of a private field.
    is_private = models.BooleanField(default=False)
    # The query string of the search that chose the works, if one did.
    where = models.TextField(blank=True)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.PREVIEWING)
    stop_cause = models.CharField(max_length=10, choices=StopCause, blank=True)
    # Who drafted it, and then who applied it. None is the operator.
    editor = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    undone_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    undo_reason = models.TextField(blank=True)
    # When its undoing began.
    undone_at = models.DateTimeField(null=True)
    # Whether the present run, forwards or back, has its line in the log.
    is_logged = models.BooleanField(default=False)
    # It is 0 while a draft's items are being stored or deleted.
    matched = models.PositiveIntegerField(default=0)
    # How many works it has ever changed, and how many of those have been restored.
    changed = models.PositiveIntegerField(default=0)
    restored = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return _("Bulk edit %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("bulk_edit", args=[self.pk])

    @property
    def is_draft(self) -> bool:
        return self.stage in DRAFT_STAGES

    @property
    def is_running(self) -> bool:
        """Whether it is changing works now, forwards or back."""
        return self.stage in RUNNING_STAGES

    @property
    def is_busy(self) -> bool:
        """Whether a job is at work on it, so that its page will soon say something else."""
        return self.is_running or self.stage == Stage.PREVIEWING

    @property
    def can_start(self) -> bool:
        """Whether it can be applied, or resumed after a stop."""
        is_halted = self.stage == Stage.STOPPED and self.undone_at is None
        return self.matched > 0 and (self.is_draft or is_halted)

    @property
    def can_undo(self) -> bool:
        """Whether any work still bears its change, even one that an earlier undo skipped."""
        return self.stage != Stage.UNDOING and self.changed > self.restored


class Outcome(models.TextChoices):
    UNSEEN = "unseen"
    PLANNED = "planned"
    SKIPPED = "skipped"
    CHANGED = "changed"
    RESTORED = "restored"
    NOT_RESTORED = "not_restored"


APPLIED_OUTCOMES = (Outcome.CHANGED, Outcome.RESTORED, Outcome.NOT_RESTORED)


class SkipCause(models.TextChoices):
    EDITED = "edited", _("It was edited in the meantime.")
    MERGED = "merged", _("It was merged into another record.")
    NOT_PUBLIC = "not_public", _("It is no longer public.")
    INVALID = "invalid", _("The result would not be a valid record.")
    NO_TITLE = "no_title", _("It would be left without a title.")
    KEY_TAKEN = "key_taken", _("Another work has that citation key, or would get it.")
    TOO_LONG = "too_long", _("The result would be too long.")
    TOO_SLOW = "too_slow", _("The pattern takes too long on its text.")
    PROPOSED = "proposed", _("The subject comes from an approved proposal. Undo that approval.")
    SUBJECT_GONE = "subject_gone", _("The subject has been removed meanwhile.")
    NAMESAKE = "namesake", _("Someone else has that very name in this work.")
    TAGGER_BANNED = "tagger_banned", _("The member who gave the tag is banned.")


class BulkEditItem(models.Model):
    """One work of a bulk edit. A work that turns out to need no change loses its row."""

    edit = models.ForeignKey(BulkEdit, models.CASCADE, related_name="items", db_index=False)
    citation = models.ForeignKey(Citation, models.PROTECT, related_name="+", db_index=False)
    # The version that was previewed.
    version = models.PositiveIntegerField()
    # This work's own value, for an operation that takes one.
    value = models.TextField(blank=True)
    outcome = models.CharField(max_length=12, choices=Outcome, default=Outcome.UNSEEN)
    skip_cause = models.CharField(max_length=16, choices=SkipCause, blank=True)
    skip_detail = models.TextField(blank=True)
    # What the undo needs. See `bulk_edits.changers.Changer.apply`.
    receipt = models.JSONField(null=True)

    class Meta:
        indexes = [models.Index(fields=["edit", "outcome", "citation"], name="bulk_edit_progress")]

    def __str__(self) -> str:
        return f"{self.edit_id}: {self.citation_id}"

    @property
    def why_skipped(self) -> str:
        """The reason in a sentence or two, or "" if it was not skipped."""
        return f"{self.get_skip_cause_display()} {self.skip_detail}".strip()
