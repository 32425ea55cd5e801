"""Writing and looking up many rows at once.

The ORM compiles each value to SQL, which costs more than storing it, and holds locks meanwhile.
Values must be plain: no expressions, no `auto_now` and no database defaults. No signal is sent.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from itertools import chain
from operator import attrgetter
from typing import Any, TypeAlias

from django.db import DEFAULT_DB_ALIAS, connections, models, transaction
from django.db.models.expressions import RawSQL

from escrutinio.batching import batched

Row: TypeAlias = tuple[Any, ...]

_IDS_PER_STATEMENT = 10_000
_STORED_AS_THEY_ARE = (models.CharField, models.TextField, models.IntegerField, models.ForeignKey)


def listed(values: Collection[str | int]) -> RawSQL | list[Any]:
    """Wrap text or numbers for an `__in` lookup."""
    slots = ", ".join(["%s"] * len(values))
    return RawSQL(slots, list(values)) if values else []


def ids_of(instances: Sequence[models.Model]) -> RawSQL | list[Any]:
    """Wrap the instances' ids for an `__in` lookup."""
    return listed([instance.pk for instance in instances])


def insert(
    model: type[models.Model], fields: Sequence[str], rows: Sequence[Sequence[Any]]
) -> list[int]:
    """Store rows of text, numbers and ids as they are, and return their new ids in order."""
    if not rows:
        return []
    connection = connections[DEFAULT_DB_ALIAS]
    by_name = {field.name: field for field in model._meta.concrete_fields}
    columns = [by_name[name] for name in fields]
    into = f"{_table(model)} ({', '.join(_quoted(str(each.column)) for each in columns)})"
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


def save(instances: Sequence[models.Model], names: Sequence[str]) -> None:
    """Store these fields of stored instances of one model."""
    if not instances:
        return
    model = type(instances[0])
    fields = [field for field in model._meta.concrete_fields if field.name in names]
    columns = [*(_column(field, instances) for field in fields), [each.pk for each in instances]]
    update(model, [str(field.column) for field in fields], "id", list(zip(*columns, strict=True)))


def create_copies(instance: models.Model, key: str, ids: Sequence[int]) -> None:
    """Store a copy of a new instance for each of the ids, which its foreign key `key` takes."""
    model = type(instance)
    shared = [f for f in model._meta.concrete_fields if not f.primary_key and f.name != key]
    columns = [_quoted(str(f.column)) for f in shared] + [_quoted(f"{key}_id")]
    for some in batched(ids, _IDS_PER_STATEMENT):
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {_table(model)} ({', '.join(columns)}) "
                f"SELECT {'%s, ' * len(shared)}column1 "
                f"FROM (VALUES {', '.join(['(%s)'] * len(some))}) AS ids",
                [*(_column(field, [instance])[0] for field in shared), *some],
            )


def update(
    model: type[models.Model], columns: Sequence[str], key: str, rows: Sequence[Row]
) -> None:
    """Change stored rows. Each of `rows` holds the values of `columns`, then that of `key`."""
    changes = ", ".join(f"{_quoted(column)} = %s" for column in columns)
    _run(f"UPDATE {_table(model)} SET {changes} WHERE {_quoted(key)} = %s", rows)


def upsert(
    model: type[models.Model], key: Sequence[str], columns: Sequence[str], rows: Sequence[Row]
) -> None:
    """Insert or update rows. Each holds the values of the unique `key`, then of `columns`."""
    names = [_quoted(name) for name in (*key, *columns)]
    changes = ", ".join(f"{name} = excluded.{name}" for name in names[len(key) :])
    _run(
        f"INSERT INTO {_table(model)} ({', '.join(names)}) "
        f"VALUES ({', '.join('%s' for _ in names)}) "
        f"ON CONFLICT ({', '.join(names[: len(key)])}) DO UPDATE SET {changes}",
        rows,
    )


def delete(model: type[models.Model], key: str, values: Sequence[int]) -> None:
    """Delete the rows whose `key` is among `values`. Nothing may refer to them."""
    rows = [(value,) for value in values]
    _run(f"DELETE FROM {_table(model)} WHERE {_quoted(key)} = %s", rows)


def _run(sql: str, rows: Sequence[Row]) -> None:
    if rows:
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            cursor.executemany(sql, rows)


def _table(model: type[models.Model]) -> str:
    return _quoted(model._meta.db_table)


def _quoted(name: str) -> str:
    return connections[DEFAULT_DB_ALIAS].ops.quote_name(name)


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
