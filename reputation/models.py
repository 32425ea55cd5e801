"""What the last recompute found. All of it can be rebuilt from the ledger."""

from dataclasses import asdict
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from moderation.models import Member
from reputation.engine.backends.base import Backend, QualityBackend, StandingBackend


class Scoreboard(models.Model):
    """The one row that says how the stored scores came about. Absent until the first recompute."""

    ID = 1

    # Counts writes, so that a recompute can tell when another has overtaken it.
    version = models.PositiveBigIntegerField()
    computed_at = models.DateTimeField()
    backend = models.CharField(max_length=100)
    options = models.JSONField()
    # Each step's name and options, in order.
    improvements = models.JSONField(default=list)
    quality_backend = models.CharField(max_length=100, default="")
    quality_options = models.JSONField(default=dict)
    quality_improvements = models.JSONField(default=list)
    # Covers the role policy and the verified domains too. See `configuration.rules_digest`.
    rules_digest = models.CharField(max_length=64, default="")
    collaborator_threshold = models.FloatField()
    moderator_threshold = models.FloatField()

    def __str__(self) -> str:
        return f"{self.backend}, version {self.version}"

    @classmethod
    def of(cls, standing: StandingBackend, quality: QualityBackend) -> Self:
        """Make an unsaved scoreboard, with nothing but the rules filled in."""
        return cls(
            pk=cls.ID,
            backend=standing.name,
            options=asdict(standing.options),
            improvements=_steps(standing),
            quality_backend=quality.name,
            quality_options=asdict(quality.options),
            quality_improvements=_steps(quality),
        )


def _steps(backend: Backend) -> list[dict[str, object]]:
    # Only a backend that has been chained has any.
    steps = getattr(backend, "improvements", ())
    return [{"name": step.name, "options": asdict(step.options)} for step in steps]


class Statement(models.Model):
    """A member's points, line by line. Members who have no lines have no statement.

    The lines are one packed array (see `reputation.statements`). A row for each would make a
    large import hold the write lock for seconds, and a page could read half of a recompute.
    """

    member = models.OneToOneField(Member, models.CASCADE, primary_key=True)
    scoreboard = models.ForeignKey(Scoreboard, models.CASCADE, default=Scoreboard.ID)
    lines = models.BinaryField()
    # Tells whether the lines changed without reading them.
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return str(self.member)


class Nomination(models.Model):
    """A collaborator who has earned the role of moderator and waits for one to confirm it."""

    member = models.OneToOneField(Member, models.CASCADE, primary_key=True)

    def __str__(self) -> str:
        return str(self.member)


class Snapshot(models.Model):
    """A member's points at the end of a day on which they changed."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="snapshots", db_index=False)
    day = models.DateField()
    standing = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "day"], name="one_snapshot_a_day")]

    def __str__(self) -> str:
        return f"{self.member}, {self.day}"


class Scored(models.TextChoices):
    WORK = "work", _("Score of a work")
    REVIEW = "review", _("Score of a review")
    REVIEWER = "reviewer", _("Reviewer score")
    AUTHOR = "author", _("Author score")


class Assessment(models.Model):
    """One quality score, from 0 to 100, with the shares that add up to it."""

    scored = models.CharField(max_length=8, choices=Scored)
    # A work's or a review's contribution, or a member.
    subject = models.BigIntegerField()
    # A rating dimension, or 0 for the whole.
    dimension = models.BigIntegerField()
    # The subject again, when it is a member.
    member = models.ForeignKey(Member, models.CASCADE, null=True, related_name="assessments")
    scoreboard = models.ForeignKey(Scoreboard, models.CASCADE, db_index=False)
    # None while there are too few opinions to tell.
    value = models.FloatField(null=True)
    # The 90% interval, from a backend that gives one.
    low = models.FloatField(null=True)
    high = models.FloatField(null=True)
    count = models.PositiveIntegerField()
    # Packed as a statement's lines are, and for the same reasons.
    shares = models.BinaryField()
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["scored", "subject", "dimension"], name="one_assessment_each"
            )
        ]

    def __str__(self) -> str:
        return f"{self.scored} {self.subject}: {self.value}"


class Trial(models.Model):
    """What other backends or options would do. It waits until it has an outcome or an error."""

    created_at = models.DateTimeField(default=timezone.now)
    standing = models.CharField(max_length=100)
    standing_options = models.JSONField(default=dict)
    quality = models.CharField(max_length=100)
    quality_options = models.JSONField(default=dict)
    # Entries that replace the site's in the setting `backends`, and options laid over its policy.
    backends = models.JSONField(default=dict)
    role_policy = models.JSONField(default=dict)
    # Once it has run: the settings that it tried, those then in force, and a digest of the data.
    tried = models.JSONField(default=dict)
    tried_against = models.JSONField(default=dict)
    evidence_digest = models.CharField(max_length=64, default="")
    outcome = models.JSONField(default=dict)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.standing} and {self.quality}"

    def get_absolute_url(self) -> str:
        return reverse("trial", args=[self.pk])


class RowMark(models.Model):
    """A sign that some rows have changed. See `reputation.evidence.marks`."""

    # The table, for most marks.
    source = models.CharField(max_length=64)
    block = models.BigIntegerField()
    mark = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.source}, block {self.block}"
