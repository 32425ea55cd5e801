import sys

import pytest

from escrutinio.backup import archive
from tests.escrutinio.processes import eventually

CELERY = (sys.executable, "-m", "celery", "-A", "escrutinio")


@pytest.mark.service
def test_beat_and_a_worker_make_the_backup_that_was_missed(site_with_redis):
    site = site_with_redis
    site.shell(
        "from moderation.site.settings import change; change(None, {'backup_every': 'daily'})\n"
        "from escrutinio.jobs.schedule import plan; plan()\n"
        "Job.objects.filter(key='scheduled-backup').update(due_at='2020-01-01T00:00Z')"
    )
    site.start(*CELERY, "worker", "--pool=solo", "--without-mingle", "--without-gossip")
    site.start(*CELERY, "beat")
    [file] = eventually(lambda: list(site.data_dir.glob("backups/scheduled-*.zip")))
    zipped, manifest = archive.verified(file)
    zipped.close()
    assert manifest.rows
