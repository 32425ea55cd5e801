import errno
import os
import shutil
from datetime import UTC, datetime, timedelta
from io import StringIO
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.db.models import F
from django.urls import reverse
from django.utils import timezone

from escrutinio.backup import archive, keeping, restoring
from escrutinio.backup.writing import backups_folder
from escrutinio.jobs import run_due, schedule
from escrutinio.models import Backup, Job
from moderation.log import services as log
from moderation.models import LogEntry, Member
from moderation.notifications import inbox
from moderation.site import settings as site
from moderation.status import backups, tasks
from tests import factories

pytestmark = pytest.mark.django_db

PASSWORD = "el-toboso-1605"


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    backups_folder().mkdir()
    return backups_folder()


@pytest.fixture
def nightly(db):
    site.change(None, {"backup_every": "daily", "backups_kept": 2})


def names(folder):
    return {path.name for path in folder.iterdir()}


def next_night():
    Backup.objects.update(made_at=F("made_at") - timedelta(days=1, hours=1))
    tasks.back_up_if_due()
    return Backup.objects.first()


def test_asking_twice_makes_one_backup_that_holds_the_site(client_for, owner, folder):
    client = client_for(owner)
    client.post(reverse("back_up_now"))
    assert "not ready yet" in client.post(reverse("back_up_now"), follow=True).text
    assert names(folder) == set()
    run_due()
    [path] = folder.iterdir()
    with ZipFile(path) as zipped:
        assert b"quijano" in zipped.read("tables/moderation_member.jsonl")
    status = client.get(reverse("api:status")).json()["backups"]
    assert (status["last"]["size"], status["is_under_way"]) == (path.stat().st_size, False)


def test_the_commands_backup_is_the_last_one_but_is_not_served(client_for, owner, tmp_path):
    for name in ("monday.zip", "tuesday.zip"):
        call_command("backup", tmp_path / name, stdout=StringIO())
    client, backup = client_for(owner), Backup.objects.get()
    assert str(tmp_path / "tuesday.zip") in client.get(reverse("site_status")).text
    assert client.post(reverse("delete_backup", args=[backup.pk])).status_code == 404
    assert client.get(reverse("api:backups")).json()["results"] == []


@pytest.mark.parametrize(
    ("every", "now", "start"),
    [
        ("daily", "2026-03-04 00:59", "2026-03-03 01:00"),
        ("daily", "2026-03-04 01:00", "2026-03-04 01:00"),
        ("weekly", "2026-03-02 00:30", "2026-02-23 01:00"),
        ("weekly", "2026-03-08 23:00", "2026-03-02 01:00"),
    ],
)
def test_a_period_begins_at_one_in_the_morning(settings, every, now, start):
    settings.TIME_ZONE = "UTC"
    now, start = (datetime.fromisoformat(each).replace(tzinfo=UTC) for each in (now, start))
    assert keeping.period_start(every, now) == start


def test_without_a_schedule_nothing_is_made(folder):
    tasks.back_up_if_due()
    assert names(folder) == set()


def test_a_site_that_was_stopped_catches_up_once(nightly, folder):
    next_night()
    Backup.objects.update(made_at=timezone.now() - timedelta(days=9))
    schedule.plan()
    assert Job.objects.filter(key="scheduled-backup").update(due_at=timezone.now()) == 1
    run_due()
    tasks.back_up_if_due()
    assert len(names(folder)) == 2


def test_pruning_touches_only_the_sites_own_scheduled_files(nightly, folder):
    strangers = {"scheduled-20200101T010000Z-abcdef.zip", "before-upgrade-20200101T010000Z.zip"}
    for name in strangers:
        (folder / name).write_text("precious")
    requested = keeping.make("requested")
    made = [next_night() for _ in range(3)]
    assert names(folder) == strangers | {requested.file, made[1].file, made[2].file}


def test_a_file_that_has_gone_is_said_so_and_does_not_count_as_kept(nightly, folder):
    first, second = next_night(), next_night()
    keeping.path_of(second).unlink()
    assert backups.status().is_missing
    third = next_night()
    assert names(folder) == {first.file, third.file}


def fill_disk_midway(patch):
    def write_manifest(*arguments):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    patch.setattr(archive, "write_manifest", write_manifest)


def leave_little_room(patch):
    usage = shutil.disk_usage(".")._replace(free=keeping.SPARE_BYTES)
    patch.setattr(shutil, "disk_usage", lambda path: usage)


def write_damage(patch):
    patch.setattr(archive, "write_manifest", lambda *arguments: None)


@pytest.mark.parametrize(
    ("fault", "words"),
    [(fill_disk_midway, "no room"), (leave_little_room, "no room"), (write_damage, "is damaged")],
)
def test_a_failure_loses_nothing_and_is_told_once(
    client_for, owner, moderator, folder, fault, words
):
    site.change(None, {"backup_every": "daily", "backups_kept": 1})
    good, client = next_night(), client_for(owner)
    with pytest.MonkeyPatch.context() as patch:
        fault(patch)
        next_night()
        inbox.mark_read(inbox.of(owner))
        tasks.back_up_if_due()
    assert names(folder) == {good.file}
    assert words in client.get(reverse("site_status")).text
    assert [each.event for each in inbox.of(owner)] == ["backup_failed"]
    assert not inbox.of(moderator)

    tasks.back_up_if_due()
    assert names(folder) == {Backup.objects.get().file} != {good.file}
    assert words not in client.get(reverse("site_status")).text


def test_a_download_needs_the_password_again_and_is_logged(client_for, owner, moderator):
    owner.set_password(PASSWORD)
    owner.save()
    backup, client = keeping.make("requested"), client_for(owner)
    url = reverse("backup", args=[backup.pk])
    assert "reauthenticate" in client_for(owner).post(url)["Location"]
    assert client_for(moderator).post(url).status_code == 403
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    assert "not encrypted" in client.get(url).text
    assert not LogEntry.objects.filter(details__has_key="backup")

    response = client.post(url)
    assert response.getvalue() == keeping.path_of(backup).read_bytes()
    assert {"no-store", "private"} <= set(response["Cache-Control"].split(", "))
    line = log.read(moderator).lines[0]
    assert (line.actor.text, line.note) == (str(owner), "A backup was downloaded.")

    keeping.path_of(backup).unlink()
    assert "can no longer be read" in client.post(url, follow=True).text


def test_an_owner_deletes_a_backup_and_sets_the_schedule(client_for, owner, folder):
    client = client_for(owner)
    client.post(reverse("delete_backup", args=[keeping.make("requested").pk]))
    assert (names(folder), Backup.objects.count()) == (set(), 0)
    assert log.read(owner).lines[0].note == "A backup was deleted."
    client.post(reverse("backups"), {"backup_every": "weekly", "backups_kept": 0})
    assert backups.status().every == "never"
    client.post(reverse("backups"), {"backup_every": "weekly", "backups_kept": 4})
    assert backups.status().every == "weekly"


@pytest.mark.thorough
@pytest.mark.django_db(transaction=True)
def test_a_restored_site_forgets_the_old_sites_backups_and_spares_their_files(folder):
    site.change(None, {"backup_every": "daily", "backups_kept": 1})
    next_night()
    backups.request()
    run_due()
    chosen = Backup.objects.first()
    factories.member("later")
    next_night()
    before = names(folder)

    restoring.restore(keeping.path_of(chosen), overwrite=True)

    assert not Member.objects.filter(username="later")
    status = backups.status()
    assert (status.last, status.is_under_way) == (None, False)
    next_night()
    newest = next_night()
    assert names(folder) == before | {newest.file}
