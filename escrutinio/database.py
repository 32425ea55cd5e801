"""Creating and upgrading the database, safely when several processes start together."""

import sys

from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from escrutinio.backup import tables
from escrutinio.backup.archive import BackupError
from escrutinio.backup.writing import back_up, backups_folder
from escrutinio.deprecation import keep_old_names
from escrutinio.schema_lock import changing_schema


def ensure_migrated() -> None:
    """Apply the migrations that are missing, if any are. A SQLite site is backed up first."""
    with changing_schema():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            if connection.vendor == "sqlite" and tables.hold_data():
                _back_up_before_upgrade()
            print("Preparing the database...", file=sys.stderr)
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def _back_up_before_upgrade() -> None:
    folder = backups_folder()
    folder.mkdir(mode=0o700, exist_ok=True)
    path = folder / f"before-upgrade-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
    print(f"Backing up to {path} before upgrading...", file=sys.stderr)
    try:
        back_up(path)
    except BackupError as error:
        raise CommandError(f"The database was not upgraded. {error}") from error


keep_old_names(__name__, ADVISORY_LOCK="escrutinio.schema_lock:ADVISORY_LOCK")
