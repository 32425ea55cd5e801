"""Keeping private values out of records. Every record passes through here on its way in."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from bibliography.field_uses import places
from bibliography.field_uses.uses import names_used_as
from bibliography.formats import Record
from bibliography.models import Citation, Revision
from bibliography.models.revisions import Cause
from bibliography.models.site_fields import PrivateValue, Use
from escrutinio import bulk
from moderation.permissions import can_moderate

# By citation id, then by place.
Values = Mapping[int, Mapping[str, Any]]


def private_names() -> list[str]:
    return names_used_as(Use.PRIVATE)


def split(record: Record, names: Collection[str]) -> tuple[Record, dict[str, Any]]:
    """Return the record without these fields, and their values by place."""
    values = places.find(record, names)
    return places.without(record, values), values


def stripped(record: Record) -> Record:
    """Return the record without the site's private fields, as it would be stored."""
    return split(record, private_names())[0]


def keep(values: Values, *, replace: bool = True) -> None:
    """Store private values. None clears one.

    The value that gives way, which is the new one unless `replace`, joins the earlier values.
    """
    rows = _rows(values)
    for row, value in rows:
        if replace or row.value is None:
            row.value, value = value, row.value
        _add_earlier(row, [value])
    _save(row for row, _value in rows)


def keep_as_earlier(values: Mapping[int, Mapping[str, list[Any]]]) -> None:
    """Store values that works once had, without changing those that they have now."""
    rows = _rows(values)
    for row, earlier in rows:
        _add_earlier(row, earlier)
    _save(row for row, _earlier in rows)


def release(citation_id: int, place: str) -> None:
    """Forget a private value that has gone back into the record. The earlier ones stay."""
    rows = PrivateValue.objects.filter(citation=citation_id, place=place)
    rows.filter(earlier=[]).delete()
    rows.update(value=None)


def divert_all(versions: Sequence[tuple[Citation, Revision]]) -> None:
    """Take the private values out of citations' next versions.

    Those of a direct edit are kept, though only a moderator's replace any. Others are dropped.
    """
    names = private_names()
    # A record still has some if the job that follows a change of use has not reached it.
    keep({work.pk: places.find(work.record, names) for work, _next in versions}, replace=False)
    for citation, revision in versions:
        revision.record, values = split(revision.record, names)
        if values and revision.cause == Cause.EDITED:
            is_editor = revision.author is None or can_moderate(revision.author)
            keep({citation.pk: values}, replace=is_editor)


def of_works(ids: Collection[int]) -> dict[int, dict[str, Any]]:
    """Return these works' present private values, by id and place."""
    found: dict[int, dict[str, Any]] = {}
    rows = PrivateValue.objects.filter(citation__in=bulk.listed(ids), value__isnull=False)
    for pk, place, value in rows.order_by("pk").values_list("citation", "place", "value"):
        found.setdefault(pk, {})[place] = value
    return found


def _rows(values: Values) -> list[tuple[PrivateValue, Any]]:
    """Pair each value with its row, which is unsaved if the work has none for that place."""
    ids = [pk for pk, each in values.items() if each]
    stored = PrivateValue.objects.filter(citation__in=bulk.listed(ids))
    rows = {(row.citation_id, row.place): row for row in stored}
    return [
        (rows.get((pk, place)) or PrivateValue(citation_id=pk, place=place), value)
        for pk in ids
        for place, value in values[pk].items()
    ]


def _add_earlier(row: PrivateValue, values: Iterable[Any]) -> None:
    for value in values:
        if value is not None and value != row.value and value not in row.earlier:
            row.earlier.append(value)


def _save(rows: Iterable[PrivateValue]) -> None:
    new, stored = [], []
    for row in rows:
        if row.pk:
            stored.append(row)
        elif row.value is not None or row.earlier:
            new.append(row)
    bulk.save(stored, ["value", "earlier"])
    PrivateValue.objects.bulk_create(new, 200)
