"""Making a backup of the database as it is, even if this release has yet to upgrade it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from escrutinio.backup import archive, damage, tables
from escrutinio.backup.archive import ArchivedTable, BackupError, Manifest
from escrutinio.backup.snapshots import snapshot
from escrutinio.drafts import whole_file

# Few, because a row may hold a whole uploaded file.
ROWS_PER_FETCH = 100


def backups_folder() -> Path:
    """Return the folder of the backups that the site makes by itself. It may not exist yet."""
    return Path(settings.DATA_DIR, "backups")


def back_up(path: Path, *, overwrite: bool = False) -> Manifest:
    with (
        _whole_or_absent(path, overwrite=overwrite) as file,
        ZipFile(file, "w", ZIP_DEFLATED) as zipped,
        snapshot(),
    ):
        made_at = timezone.now().isoformat(timespec="seconds")
        loader = MigrationLoader(connection)
        applied = sorted(loader.applied_migrations)
        if unknown := [key for key in applied if key not in loader.graph.nodes]:
            raise BackupError(
                f"The database has the migration {'.'.join(unknown[0])}, which this release lacks. "
                "Back it up with the release that last ran it."
            )
        models = tables.models_by_table(loader.project_state(applied).apps)
        written = [_write(zipped, models[name]) for name in sorted(models)]
        manifest = Manifest(made_at, applied, written)
        archive.write_manifest(zipped, manifest)
    return manifest


def _write(zipped: ZipFile, model: type[Model]) -> ArchivedTable:
    name, fields = model._meta.db_table, model._meta.local_concrete_fields
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    if name in tables.TRANSIENT:
        rows = rows.none()
    columns = [str(field.column) for field in fields]
    return archive.write_table(zipped, name, columns, rows.iterator(ROWS_PER_FETCH))


@contextmanager
def _whole_or_absent(path: Path, *, overwrite: bool) -> Iterator[IO[bytes]]:
    """Open a file for its owner's eyes only, which takes its name once complete and on disk."""
    _require_free(path, overwrite=overwrite)
    with whole_file(path, private=True) as file:
        yield file
        _require_free(path, overwrite=overwrite)


def _require_free(path: Path, *, overwrite: bool) -> None:
    if not path.parent.is_dir():
        raise BackupError(f"There is no folder {path.parent}.")
    if path.exists() and not path.is_file():
        raise BackupError(f"{path} is not a file. Name a file to write.")
    if path.resolve() in _files_in_use():
        raise BackupError(f"{path} is one of the site's own files. Choose another name.")
    if path.exists() and not overwrite:
        raise BackupError(f"{path} exists. Choose another name, or add --overwrite.")


def _files_in_use() -> set[Path]:
    files = [settings.DATA_DIR / "secret_key"]
    if connection.vendor == "sqlite":
        files += [Path(f"{connection.settings_dict['NAME']}{end}") for end in damage.SUFFIXES]
    return {file.resolve() for file in files}
