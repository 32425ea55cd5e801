"""A running site with two members, and the means to use it, break it and look inside it."""

import json
import os
import signal
import sqlite3
import sys
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path

import psycopg
import requests

from tests.escrutinio.processes import PATIENCE_SECONDS, answers, eventually

PASSWORD = "a-lance-in-the-rack"
MEMBERS = f"""
import json
from moderation.api import tokens
from moderation.models.tokens import Scope
from tests import factories
members = [
    factories.member("sancho", password={PASSWORD!r}, digest="daily"),
    factories.member("cura", "moderator"),
]
print(json.dumps({{m.username: tokens.create(m, "tests", Scope.values)[1] for m in members}}))
"""
CELERY = (sys.executable, "-m", "celery", "--app=escrutinio", "--quiet")
WORKER = ("worker", "--concurrency=3", "--without-mingle", "--without-gossip", "--loglevel=info")

serial = count(1)


class Rig:
    def __init__(self, site, **env):
        self.site = site
        site.env |= env | {
            "DJANGO_SETTINGS_MODULE": "tests.faults.instruments.settings",
            "ESCRUTINIO_LOG_FORMAT": "json",
            "CELERY_SKIP_CHECKS": "true",
        }
        self.tokens = json.loads(site.shell(MEMBERS))

    def serve(self, *arguments):
        self.server, self.url, _ = self.site.serve(*arguments)

    def kill_server(self):
        kill(self.server)
        eventually(lambda: not answers(self.url))

    def celery(self, *arguments):
        log = self.site.folder / f"{arguments[0]}-{len(self.site.processes)}.log"
        with log.open("w") as output:
            return self.site.start(*CELERY, *arguments, stdout=output, stderr=output)

    def visitor(self):
        return Visitor(self.url)

    def api(self, name, path, method="POST", key=None, **body):
        headers = {"Authorization": f"Bearer {self.tokens[name]}", "Idempotency-Key": key}
        with self.visitor() as client:
            return client.request(method, f"/api/v1/{path}", headers=headers, **body)

    def propose(self):
        title = f"The Adventure Numbered {next(serial)}"
        return self.api("sancho", "citations/", json={"csl": {"type": "book", "title": title}})

    def contribute(self):
        """Have the site acknowledge a citation. Return its contribution's id."""
        response = self.propose()
        assert response.status_code == 201, response.text
        return self.value(
            f"SELECT contribution_id FROM bibliography_citation WHERE id = {response.json()['id']}"
        )

    def approve(self, pk):
        return self.api("cura", f"contributions/{pk}/vote/", key=str(pk), json={"approves": True})

    def health(self):
        return self.visitor().get("/healthz").json()

    def rows(self, sql):
        """What has been committed, read on a connection of the test's own."""
        if url := self.site.env["DATABASE_URL"]:
            database = psycopg.connect(url, autocommit=True)
        else:
            path = self.site.data_dir / "site.sqlite3"
            database = sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)
        with closing(database):
            return database.execute(sql).fetchall()

    def value(self, sql):
        [(value,)] = self.rows(sql)
        return value

    def logged(self, program="*"):
        logs = (path.read_text() for path in self.site.folder.glob(f"{program}-*.log"))
        lines = (line for log in logs for line in log.split("\n")[:-1])
        return [json.loads(line) for line in lines if line.startswith("{")]

    def settle(self):
        """Wait for every job but those planned for much later."""

        def is_idle():
            later = datetime.now(UTC) + timedelta(seconds=10)
            unfinished = f"state = 'running' OR state = 'waiting' AND due_at < '{later}'"
            return not self.rows(f"SELECT id FROM escrutinio_job WHERE {unfinished}")

        eventually(is_idle)

    def integrity(self):
        self.settle()
        return self.visitor().get("/test/integrity").text.strip()

    def assert_whole(self):
        assert self.integrity() == "No problems found."
        assert self.rows("SELECT task, error FROM escrutinio_job WHERE state = 'failed'") == []

    @contextmanager
    def gate(self, name):
        gate = Gate(self.site.folder, name)
        try:
            yield gate
        finally:
            for path in self.site.folder.glob(f"{name}.*"):
                path.unlink()


class Gate:
    """The test's side of `instruments.gates`."""

    def __init__(self, folder, name):
        self.stem = folder / name
        self.stem.with_suffix(".armed").touch()

    def wait(self):
        [self.held] = eventually(lambda: [*self.stem.parent.glob(f"{self.stem.name}.held.*")])
        self.pid = int(self.held.suffix[1:])

    def let_the_commit_fail(self):
        self.held.unlink()
        eventually(self.stem.with_suffix(".failed").exists)


class Visitor(requests.Session):
    def __init__(self, url):
        super().__init__()
        self.url, self.trust_env = url, False

    def request(self, method, path, **options):
        url = self.url + path.removeprefix(self.url)
        return super().request(method, url, timeout=PATIENCE_SECONDS, **options)

    def submit(self, path, **fields):
        url = self.get(path).url
        return self.post(url, {"csrfmiddlewaretoken": self.cookies["csrftoken"], **fields})

    def sign_in(self, name="sancho", password=PASSWORD):
        return self.submit("/accounts/login/", login=name, password=password)

    @property
    def is_signed_in(self):
        return self.get("/api/v1/me/").ok


def family(process):
    """The ids of a process and of its children."""
    children = Path(f"/proc/{process.pid}/task").glob("*/children")
    return [process.pid, *(int(pid) for path in children for pid in path.read_text().split())]


def kill(process):
    for pid in family(process):
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    process.wait()
