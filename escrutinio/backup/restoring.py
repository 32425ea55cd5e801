"""Replacing the database with a backup.

Both databases can roll back a change of schema, so all of it is one transaction: drop the tables,
migrate as far as the backup had, load it through the models of that time, and migrate the rest.
"""

import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import JSONField, Model
from django.utils.module_loading import autodiscover_modules

from escrutinio.backup import archive, damage, keeping, tables
from escrutinio.backup.archive import ArchivedTable, BackupError, Manifest
from escrutinio.jobs.table import hand_back
from escrutinio.models import Job, JobState
from escrutinio.schema_lock import changing_schema
from escrutinio.signals import restored

ROWS_PER_INSERT = 100


def restore(path: Path, *, overwrite: bool = False) -> Manifest:
    zipped, manifest = archive.verified(path)
    with zipped, changing_schema():
        _require_known(manifest)
        if damage.is_damaged():
            _make_way(overwrite=overwrite)
        # SQLite alters tables only with foreign keys off, which it cannot do within a transaction.
        with connection.constraint_checks_disabled(), transaction.atomic():
            if not overwrite and tables.hold_data():
                raise BackupError("This site already has data. Add --overwrite to replace it all.")
            _drop_tables()
            _load(zipped, manifest, _migrate(only=manifest.migrations))
            _bring_up_to_date()
    return manifest


def _require_known(manifest: Manifest) -> None:
    known = MigrationLoader(None).graph.nodes
    if unknown := [key for key in manifest.migrations if key not in known]:
        raise BackupError(
            f"This backup comes from a newer release: it has the migration {'.'.join(unknown[0])}. "
            "Upgrade, then restore it."
        )


def _make_way(*, overwrite: bool) -> None:
    if not overwrite:
        raise BackupError(
            "This site's database is damaged. Add --overwrite to set it aside and restore."
        )
    print(f"The database is damaged. It is kept as {damage.set_aside()}.", file=sys.stderr)


def _drop_tables() -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in tables.existing():
            # A full-text table sorts before those that SQLite keeps for it, and takes them along.
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(name)}{cascade}")


def _migrate(only: list[tuple[str, str]] | None = None) -> dict[str, type[Model]]:
    """Apply migrations, and return the resulting models by table.

    It avoids the `migrate` command, which would number content types and permissions in its own
    way.
    """
    executor = MigrationExecutor(connection, _settle_constraints)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if only:
        plan = [step for step in plan if (step[0].app_label, step[0].name) in only]
    return tables.models_by_table(executor.migrate([], plan).apps)


def _settle_constraints(action: str, *details: Any) -> None:
    """Do what a migration's commit would: make the deferred checks, and defer those to come."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def _load(zipped: ZipFile, manifest: Manifest, models: dict[str, type[Model]]) -> None:
    expected = {
        name: {field.column for field in model._meta.local_concrete_fields}
        for name, model in models.items()
    }
    if expected != {table.name: set(table.columns) for table in manifest.tables}:
        raise BackupError("This backup's tables are not those that its migrations make.")
    # A migration may have added rows, which the backup has too.
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), list(models)))
    for table in manifest.tables:
        try:
            _insert(table, _rows(zipped, table, models[table.name]))
        except (DatabaseError, ValidationError, ValueError) as error:
            raise BackupError(f"The table {table.name} cannot be restored: {error}") from error
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _rows(zipped: ZipFile, table: ArchivedTable, model: type[Model]) -> Iterator[list[Any]]:
    database = connections[DEFAULT_DB_ALIAS]
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in table.columns]
    for row in archive.read_table(zipped, table):
        yield [
            # In a column that cannot be NULL, None is JSON's null.
            field.get_db_prep_value(value, database)
            if isinstance(field, JSONField) and not field.null
            else field.get_db_prep_save(field.to_python(value), database)
            for field, value in zip(fields, row, strict=True)
        ]


def _insert(table: ArchivedTable, rows: Iterator[list[Any]]) -> None:
    """Insert rows with plain SQL. The ORM would stamp `auto_now` columns afresh."""
    quote = connection.ops.quote_name
    columns, slots = ", ".join(map(quote, table.columns)), ", ".join(["%s"] * len(table.columns))
    with connection.cursor() as cursor:
        while some := list(islice(rows, ROWS_PER_INSERT)):
            cursor.executemany(
                f"INSERT INTO {quote(table.name)} ({columns}) VALUES ({slots})", some
            )


def _bring_up_to_date() -> None:
    ContentType.objects.clear_cache()
    _migrate()
    # It finds nothing left to apply, but adds the content types and permissions of new models.
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    # A backup that an owner asked for holds the job that made it, which is not to run again.
    Job.objects.filter(key=keeping.REQUEST_KEY).exclude(state=JobState.DONE).delete()
    running = Job.objects.filter(state=JobState.RUNNING).values_list("lease", flat=True)
    hand_back([lease for lease in running if lease])
    autodiscover_modules("integrity")
    restored.send(sender=None)
