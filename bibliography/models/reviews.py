from django.db import models

from bibliography.models.citations import Citation
from moderation.models import Content


class Review(Content):
    """A review of a work, or a reply to one."""

    citation = models.ForeignKey(Citation, models.PROTECT, related_name="reviews")
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="replies")
    # Markdown: that of the latest approved edit, if there is one.
    text = models.TextField()
    # The text as first approved, kept from the moment an edit is proposed.
    first_text = models.TextField(blank=True, default="")
    # Written by the reputation app: from 0 to 100. A reply has none.
    score = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        # The server never sees a fragment, and must know which page of reviews to show.
        return f"{self.citation.get_absolute_url()}?review={self.pk}#review-{self.pk}"


class ReviewEdit(Content):
    """New words for an approved review."""

    review = models.ForeignKey(Review, models.PROTECT, related_name="edits")
    text = models.TextField()

    def __str__(self) -> str:
        return self.text
