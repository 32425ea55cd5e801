"""Gives the demo a past. Services only ever write the present, so their dates are moved back."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db.models import F, Model
from django.utils import timezone

from bibliography.models import BulkEdit, Citation, Revision
from moderation.models import Contribution, LogEntry, Member, Notification, Vote

# Each date to move, and the condition that keeps the move to the demo's own rows.
DATES: tuple[tuple[type[Model], str, str], ...] = (
    (Member, "date_joined", "is_demo"),
    (Member, "role_since", "is_demo"),
    (Contribution, "submitted_at", "author__is_demo"),
    (Contribution, "decided_at", "author__is_demo"),
    (Citation, "updated_at", "contribution__author__is_demo"),
    (Notification, "created_at", "recipient__is_demo"),
    (Revision, "created_at", "author__is_demo"),
    (BulkEdit, "created_at", "editor__is_demo"),
    (BulkEdit, "started_at", "editor__is_demo"),
    (BulkEdit, "undone_at", "undone_by__is_demo"),
    (Vote, "cast_at", "voter__is_demo"),
    (LogEntry, "created_at", "actor__is_demo"),
    (LogEntry, "created_at", "member__is_demo"),
)


@contextmanager
def days_ago(days: float) -> Iterator[None]:
    """Date what the demo's members do inside the block to that many days ago."""
    start = timezone.now()
    yield
    for model, date, owner in DATES:
        # The base manager, as the log's own refuses updates. These rows are not yet committed.
        rows = model._base_manager.filter(**{f"{date}__gte": start, owner: True})
        rows.update(**{date: F(date) - timedelta(days=days)})
