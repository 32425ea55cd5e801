"""Many rows at once. The ORM compiles each value to SQL, which costs more than storing it.

Values must be plain: no expressions, no `auto_now` and no database defaults. No signal is sent.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from itertools import chain
from operator import attrgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models, transaction
from django.db.models.expressions import RawSQL

_STORED_AS_THEY_ARE = (models.CharField, models.TextField, models.IntegerField, models.ForeignKey)


def listed(values: Collection[str | int]) -> RawSQL | list[Any]:
    """Text or numbers for an `__in` lookup."""
    slots = ", ".join(["%s"] * len(values))
    return RawSQL(slots, list(values)) if values else []


def ids_of(instances: Sequence[models.Model]) -> RawSQL | list[Any]:
    """For an `__in` lookup."""
    return listed([instance.pk for instance in instances])


def insert(
    model: type[models.Model], fields: Sequence[str], rows: Sequence[Sequence[Any]]
) -> list[int]:
    """Store rows of text, numbers and ids as they are, and return their new ids in order."""
    if not rows:
        return []
    connection = connections[DEFAULT_DB_ALIAS]
    quote, meta = connection.ops.quote_name, model._meta
    by_name = {field.name: field for field in meta.concrete_fields}
    columns = [by_name[name] for name in fields]
    into = f"{quote(meta.db_table)} ({', '.join(quote(str(each.column)) for each in columns)})"
    slots = f"({', '.join(['%s'] * len(columns))})"
    size = connection.ops.bulk_batch_size(columns, rows)
    ids: list[int] = []
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        for start in range(0, len(rows), size):
            some = rows[start : start + size]
            cursor.execute(
                f"INSERT INTO {into} VALUES {', '.join([slots] * len(some))} RETURNING id",
                list(chain.from_iterable(some)),
            )
            # Ids rise row by row, but SQLite promises no order for what it returns.
            ids += sorted(pk for (pk,) in cursor.fetchall())
    return ids


def create(instances: Sequence[models.Model]) -> None:
    """Store new instances of one model, and give each its id."""
    if not instances:
        return
    model = type(instances[0])
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    columns = [_column(field, instances) for field in fields]
    ids = insert(model, [field.name for field in fields], list(zip(*columns, strict=True)))
    for instance, pk in zip(instances, ids, strict=True):
        instance.pk = pk
        instance._state.adding, instance._state.db = False, DEFAULT_DB_ALIAS


def _column(field: models.Field, instances: Sequence[models.Model]) -> list[Any]:
    values = map(attrgetter(field.attname), instances)
    if isinstance(field, _STORED_AS_THEY_ARE):
        return list(values)
    prepare: Callable[[Any], Any] = partial(
        field.get_db_prep_save, connection=connections[DEFAULT_DB_ALIAS]
    )
    # Most columns hold the same few values all the way down. JSON cannot be hashed.
    if not isinstance(field, models.JSONField):
        prepare = cache(prepare)
    return list(map(prepare, values))
