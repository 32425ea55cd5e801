from pathlib import Path
from typing import Any

from django.contrib.auth import get_user_model
from django.core.management import CommandParser

from escrutinio.backup import keeping, tables
from escrutinio.backup.archive import BackupError
from escrutinio.backup.writing import back_up
from escrutinio.commands import SiteCommand
from escrutinio.database import ensure_migrated
from escrutinio.schema_lock import changing_schema


class Command(SiteCommand):
    help = "Write the whole database to one file. The site may be running."
    # A backup taken ahead of an upgrade must not be what performs it.
    needs_database = False
    expected_errors = (BackupError,)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="Replace FILE if it exists.")

    def run(self, **options: Any) -> dict[str, Any]:
        with changing_schema():
            is_new = not tables.existing()
        if is_new:
            ensure_migrated()
        manifest = back_up(options["file"], overwrite=options["overwrite"])
        keeping.record_command(options["file"])
        members = get_user_model()._meta.db_table
        if not any(table.rows for table in manifest.tables if table.name == members):
            self.stderr.write(
                "This site has no members. If it should have, check ESCRUTINIO_DATA_DIR and "
                "DATABASE_URL: the backup may be of the wrong database."
            )
        return {"file": str(options["file"]), "made_at": manifest.made_at, "rows": manifest.rows}

    def describe(self, result: dict[str, Any]) -> str:
        return (
            f"Backed up {result['rows']:,} rows to {result['file']}. "
            "The secret key is not included: keep a copy of it apart."
        )
