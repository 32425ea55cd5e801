from collections.abc import Collection, Sequence
from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography.formats import Record, dates, markup, seasons
from escrutinio.prepared import prepared
from moderation import permissions
from moderation.models import Content
from moderation.models.ledger import ContentQuerySet

SORT_KEY_LENGTH = 100
# A longer key or id is no address.
KEY_LENGTH = 255


class RecordKey(models.Func):
    """The citation key in a row's record, which is indexed.

    The path is written out, because SQLite uses no index for an expression with a parameter.
    """

    template = f"left(%(expressions)s ->> 'citation-key', {KEY_LENGTH + 1})"
    output_field = models.TextField()

    def __init__(self) -> None:
        super().__init__("record")

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = """json_extract(%(expressions)s, '$."citation-key"')"""
        return self.as_sql(compiler, connection, template=template, **context)


class CitationQuerySet(ContentQuerySet):
    def public(self) -> Self:
        return self.filter(is_public=True)

    def visible_to(self, visitor: permissions.Visitor) -> Self:
        return self.filter(permissions.visible_to(visitor, "contribution__"))


class Citation(Content):
    """One work. `record` is the truth; `bibliography.citations` derives the other columns."""

    record = models.JSONField()
    is_public = models.BooleanField(default=False)
    # The record that now stands for this one: never one that was itself merged away.
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # Counts edits, so that one made from a stale form is noticed.
    version = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField(default=timezone.now)
    # The `sets` that it has left in public view, by an edit or by ceasing to be public, each
    # followed by a space. Harvesters are told of these departures, and of no others.
    former_sets = models.TextField(blank=True, default="")

    type = models.CharField(max_length=30)
    year = models.SmallIntegerField(null=True)
    # Orders the works of one year. See `month_day_of`.
    month_day = models.SmallIntegerField(default=0)
    language = models.CharField(max_length=8, blank=True)
    sort_title = models.CharField(max_length=SORT_KEY_LENGTH, blank=True)
    sort_author = models.CharField(max_length=SORT_KEY_LENGTH, blank=True)
    # Equal for records that are certainly the same work.
    fingerprint = models.CharField(max_length=32, db_index=True)
    # A bit for each of `faults.FAULTS`. Null only until a job has examined a site's older works.
    faults = models.SmallIntegerField(null=True)
    # For a work that states no language: the one detected, or "" if there is doubt. An edit makes
    # it null, for a job to detect afresh. See `worklists.languages`.
    detected_language = models.CharField(max_length=8, null=True)  # noqa: DJ001
    # A detected language that an editor has left out.
    declined_language = models.CharField(max_length=8, null=True)  # noqa: DJ001
    # Written by the reputation app: the weighted rating from 0 to 100, and what it rests on.
    score = models.FloatField(null=True)
    rating_count = models.PositiveIntegerField(default=0)
    # Open reports against the work. After changing it or the score, call `search.index.touch`.
    report_count = models.PositiveIntegerField(default=0)
    # The search index's change counter when this row last entered, left or changed in it.
    index_version = models.BigIntegerField(default=0, db_index=True)

    # Not stored: the title that a list shows this reader. See `translations.titles`.
    translated_title: Record | None = None

    objects = CitationQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        indexes = [
            models.Index(
                fields=["-score", "-rating_count", "id"],
                condition=models.Q(is_public=True, score__isnull=False),
                name="citation_best_rated",
            ),
            models.Index(RecordKey(), name="citation_key"),
            models.Index(
                fields=["detected_language", "declined_language"],
                condition=models.Q(is_public=True, language=""),
                name="citation_detected_language",
            ),
        ]

    def __str__(self) -> str:
        return markup.plain(self.title)

    def get_absolute_url(self) -> str:
        return reverse("citation", args=[self.pk])

    @property
    def sets(self) -> list[str]:
        """The OAI-PMH sets that it is in while public."""
        return [f"type:{self.type}", *([f"language:{self.language}"] if self.language else [])]

    @property
    def title(self) -> str:
        """The title to show. It may hold CSL's inline markup: show it through the `rich` filter."""
        return str(self.record.get("title") or self.record.get("container-title") or _("Untitled"))


def month_day_of(record: Record) -> int:
    """Return the month and day of publication as one number: 512 for 12 May, 500 for May, or 0.

    A season counts as the month in which it begins in the north.
    """
    start = next(iter(dates.points_of(record.get("issued"))), [])
    if season := dates.season_of(start):
        return 300 * (season - seasons.CSL_OFFSET)
    month, day = (*start[1:], 0, 0)[:2]
    return 100 * month + day


def public_in_order(ids: Sequence[int]) -> list[Citation]:
    """Fetch the public citations among these ids, in the order given."""
    found = {citation.pk: citation for citation in _public(ids)}
    return [found[pk] for pk in ids if pk in found]


@prepared
def _public(ids: Collection[int]) -> models.QuerySet[Citation]:
    return Citation.objects.public().filter(pk__in=ids)
