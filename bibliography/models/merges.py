"""Merges, with what it takes to undo them. Change them through `bibliography.merging`."""

from django.db import models

from bibliography.models.citations import Citation
from bibliography.models.people import Person
from moderation.models import Content


class Merge(Content):
    """A proposal that two records are one work. Approved, it gives `kept` what `duplicate` had."""

    kept = models.ForeignKey(Citation, models.PROTECT, related_name="+")
    duplicate = models.ForeignKey(Citation, models.PROTECT, related_name="+")
    fills_gaps = models.BooleanField(default=False)
    # The rest is set only while the merge is in force.
    merged_at = models.DateTimeField(null=True)
    # The ids of the rows that changed, by relation.
    moved = models.JSONField(default=dict)
    # The fields that `kept` took from the other record.
    filled = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.duplicate} → {self.kept}"


class PersonMerge(models.Model):
    """A merge of two authors, which exists while it is in force. The log keeps the story."""

    kept = models.ForeignKey(Person, models.PROTECT, related_name="+")
    duplicate = models.OneToOneField(Person, models.PROTECT, related_name="+")
    moved = models.JSONField()
    # What `kept` took from the other's profile, by field.
    filled = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.duplicate} → {self.kept}"
