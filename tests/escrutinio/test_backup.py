import hashlib
import json
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from bibliography import citations
from bibliography.models import Citation, IndexCounter
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from escrutinio import integrity
from escrutinio.backup import tables
from escrutinio.backup.snapshots import snapshot
from escrutinio.database import ensure_migrated
from escrutinio.jobs import run_due
from escrutinio.jobs import table as jobs
from escrutinio.models import Job, JobState
from moderation.models import Member
from reputation import tasks
from tests import factories

pytestmark = pytest.mark.django_db(transaction=True)

# Backups that releases made of their demo. They are never made again: each must always restore.
RELEASED = sorted((Path(__file__).parents[1] / "fixtures").glob("backup-*.zip"))


@pytest.fixture
def file(tmp_path):
    return tmp_path / "site.zip"


def run(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), "--json", stdout=output)
    return json.loads(output.getvalue())


def contents():
    """Every row, but for those that a restore starts afresh."""
    return {
        name: list(model._base_manager.order_by("pk").values())
        for name, model in tables.models_by_table(apps).items()
        if model is not IndexCounter and name not in tables.TRANSIENT
    }


def rewrite(file, change):
    """`change` is given the manifest and the other members' bytes, to alter in place."""
    with ZipFile(file) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(manifest, members)
    with ZipFile(file, "w") as zipped:
        for name, data in {**members, "manifest.json": json.dumps(manifest)}.items():
            zipped.writestr(name, data)


@pytest.mark.thorough
def test_every_release_left_a_backup_that_restores():
    assert RELEASED
    for released in RELEASED:
        run("restore", released, "--overwrite")
        assert run("check_integrity") == {"problems": []}
        assert len(search(Criteria(q="quixote"))) > 10
        # Scores are checked only once the upgrade's recompute is done.
        while run_due():
            pass
        assert run("check_integrity") == {"problems": []}


@pytest.mark.thorough
def test_a_site_backed_up_before_an_upgrade_comes_back_whole(file, moderator, settings):
    settings.DATA_DIR = file.parent
    # Larger than a new record may be.
    citations.add(None, [{"type": "book", "title": "Bosons", "custom": {"x": "x" * 1_100_000}}])
    factories.citation(moderator, title="Rinconete y Cortadillo, 塞万提斯", by="Cervantes, Miguel")
    tasks.recompute()
    job = Job.objects.create(task="interrupted", kwargs={"text": 'a\n"b"', "nothing": None})
    before, epoch = contents(), IndexCounter.objects.get().epoch
    assert before["reputation_statement"]
    assert jobs.claim(job.pk).state == JobState.RUNNING
    MigrationExecutor(connection).migrate([("sessions", None)])
    try:
        run("backup", file)
        assert "django_session" not in tables.existing()
    finally:
        ensure_migrated()
    automatic = list(file.parent.glob("backups/before-upgrade-*.zip"))
    assert len(automatic) == (connection.vendor == "sqlite")
    older = automatic[0] if automatic else file
    with ZipFile(older) as zipped:
        assert "tables/django_session.jsonl" not in zipped.namelist()
    factories.citation(factories.member(), title="Lost")

    run("restore", older, "--overwrite")

    assert contents() == before
    assert IndexCounter.objects.get().epoch != epoch
    assert len(search(Criteria(q="rinconete"))) == 1
    assert factories.citation(moderator).pk > before["bibliography_citation"][-1]["id"]
    assert integrity.problems() == []


def test_a_snapshot_neither_sees_nor_delays_a_writer(user):
    def join():
        factories.member()
        connection.close()

    with snapshot(), ThreadPoolExecutor() as pool:
        assert Member.objects.count() == 1
        pool.submit(join).result()
        assert Member.objects.count() == 1
    assert Member.objects.count() == 2


def test_a_backup_is_private_and_replaces_a_file_only_when_told(file, settings):
    file.write_text("precious")
    with pytest.raises(CommandError, match="--overwrite"):
        run("backup", file)
    assert file.read_text() == "precious"
    run("backup", file, "--overwrite")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    with ZipFile(file) as zipped:
        assert not any(settings.SECRET_KEY.encode() in zipped.read(n) for n in zipped.namelist())
    assert list(file.parent.iterdir()) == [file]


def test_a_backup_never_replaces_the_sites_own_files(settings, file):
    own = [settings.DATA_DIR / "secret_key"]
    if connection.vendor == "sqlite":
        own += [Path(f"{connection.settings_dict['NAME']}{end}") for end in ("", "-wal")]
    for path in own:
        roundabout = path.parent / ".." / path.parent.name / path.name
        with pytest.raises(CommandError, match="the site's own files"):
            run("backup", roundabout, "--overwrite")


def test_only_the_sites_own_tables_are_for_a_restore_to_drop():
    recorded = MigrationExecutor(connection).recorder
    others = {"account_invoices", "admin_notes", "auth_user", "django_other", "shop"}
    of_a_later_release = {"mfa_later", "moderation_later"}
    with transaction.atomic(), connection.cursor() as cursor:
        ours = set(connection.introspection.table_names())
        recorded.record_applied("mfa", "9999_later")
        for name in others | of_a_later_release:
            cursor.execute(f"CREATE TABLE {name} (id int)")
        assert set(tables.existing()) == ours | of_a_later_release
        transaction.set_rollback(True)


@pytest.mark.skipif(bool(os.environ.get("DATABASE_URL")), reason="is about SQLite's file")
def test_a_damaged_database_is_set_aside_when_told_and_not_before(site):
    database = site.data_dir / "site.sqlite3"
    whole = database.read_bytes()
    for damaged in (bytes(100) + whole[100:], whole[: len(whole) // 2]):
        database.write_bytes(damaged)
        refused = site.run("restore", RELEASED[-1])
        assert "damaged. Add --overwrite" in refused.stderr
        assert (refused.returncode, database.read_bytes()) == (1, damaged)

    restored = site.run("restore", RELEASED[-1], "--overwrite")

    assert restored.stdout.startswith("Restored "), restored.stderr
    (kept,) = site.data_dir.glob("site.sqlite3.damaged-*Z")
    assert str(kept) in restored.stderr
    assert kept.read_bytes() == damaged


def test_a_failed_backup_leaves_no_file(file):
    recorded = MigrationExecutor(connection).recorder
    recorded.record_applied("moderation", "9999_later")
    try:
        with pytest.raises(CommandError, match="9999_later"):
            run("backup", file)
    finally:
        recorded.record_unapplied("moderation", "9999_later")
    assert list(file.parent.iterdir()) == []


def test_what_cannot_be_restored_is_refused_and_nothing_is_lost(file, moderator):
    factories.citation(moderator, title="Galatea")
    run("backup", file)
    factories.citation(moderator, title="Persiles")
    good, before = file.read_bytes(), contents()
    members = "tables/moderation_member.jsonl"

    def without_members(manifest, data):
        """Passes every checksum, and fails only once it is loaded."""
        data[members] = b""
        (table,) = (each for each in manifest["tables"] if each["name"] == "moderation_member")
        table.update(rows=0, sha256=hashlib.sha256().hexdigest())

    def refused(reason, *flags):
        with pytest.raises(CommandError, match=reason):
            run("restore", file, *flags)
        assert contents() == before
        file.write_bytes(good)

    refused("already has data")
    for broken in (b"", good[:-100], good[:2000] + bytes(2000) + good[4000:]):
        file.write_bytes(broken)
        refused("damaged", "--overwrite")
    for reason, change in (
        ("checksum", lambda _, data: data.update({members: data[members].replace(b"cu", b"co")})),
        ("damaged", lambda _, data: data.pop(members)),
        ("newer release", lambda manifest, _: manifest.update(format=2)),
        ("newer release", lambda manifest, _: manifest["migrations"].append(["moderation", "9"])),
        ("foreign key", without_members),
    ):
        rewrite(file, change)
        refused(reason, "--overwrite")
    assert len(search(Criteria(q="persiles"))) == 1


@pytest.mark.service
@pytest.mark.unmigrated
@pytest.mark.skipif(
    not os.environ.get("DATABASE_URL", "").startswith("postgres"), reason="needs PostgreSQL"
)
def test_a_site_moves_from_sqlite_to_postgresql_and_back(site, file):
    run("restore", RELEASED[-1], "--overwrite")
    before = contents()
    assert Citation.objects.exists()
    run("backup", file)
    for arguments in (["restore", file], ["backup", file, "--overwrite"]):
        on_sqlite = site.run(*arguments, DATABASE_URL="")
        assert on_sqlite.returncode == 0, on_sqlite.stderr
    assert (site.data_dir / "site.sqlite3").exists()

    run("restore", file, "--overwrite")

    assert contents() == before
    assert run("check_integrity") == {"problems": []}
