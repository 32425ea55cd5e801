import os
import signal
import socket
import sys
from functools import partial
from subprocess import PIPE

import pytest

from tests.escrutinio.conftest import database_url, site, site_with_redis  # noqa: F401
from tests.escrutinio.processes import MANAGE, PATIENCE_SECONDS, eventually

# ruff: noqa: F811

pytestmark = [
    pytest.mark.skipif(os.name == "nt", reason="relies on POSIX signals"),
    pytest.mark.unmigrated,
]

# More runs than are sent to the workers at once.
SMALL = ("simulate_arm", "--runs=6", "--papers=8", "--measurements=1", "--json")


def test_ctrl_c_stops_every_process_with_one_line(site):
    arguments = ("simulate_arm", "--runs=40", "--papers=30", "--measurements=1", "--workers=2")
    # A test run in the background ignores Ctrl-C, and so would the processes it starts.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = site.start(
        *MANAGE, *arguments, stdout=PIPE, stderr=PIPE, start_new_session=True, preexec_fn=heed
    )
    assert "60 of 240" in process.stderr.readline()
    os.killpg(process.pid, signal.SIGINT)
    # The pipes close only when the children, which share them, have ended too.
    printed, complaints = process.communicate(timeout=PATIENCE_SECONDS)
    assert (process.returncode, printed) == (130, "")
    assert [line for line in complaints.splitlines() if "of 240" not in line] == ["Interrupted."]


def test_runs_are_done_here_when_redis_is_down(site):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        result = site.run(*SMALL, REDIS_URL=f"redis://127.0.0.1:{closed.getsockname()[1]}/0")
    assert result.returncode == 0
    assert result.stderr.startswith("Redis cannot be reached")


@pytest.mark.service
def test_celery_workers_give_what_local_cores_give(site_with_redis):
    site = site_with_redis
    local = site.run(*SMALL)
    assert local.stderr.startswith("No Celery worker answers")

    log = site.folder / "worker.log"
    worker = ("worker", "--concurrency=2", "--without-mingle", "--without-gossip")
    celery = (sys.executable, "-m", "celery", "--app=escrutinio")
    site.start(*celery, *worker, "--loglevel=INFO", f"--logfile={log}")
    eventually(lambda: log.exists() and "ready." in log.read_text())
    spread = site.run(*SMALL)
    assert "this machine" not in spread.stderr
    assert spread.stdout == local.stdout != ""
    eventually(lambda: log.read_text().count("succeeded") == 36)
    assert not list(site.data_dir.glob("*.sqlite3"))
