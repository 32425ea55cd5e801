"""A site of its own, driven from outside as an operator would."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_SECONDS = 90
MANAGE = (sys.executable, ROOT / "manage.py")


def eventually(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def get(url, **headers):
    try:
        opener = build_opener(ProxyHandler({}))
        return opener.open(Request(url, headers=headers), timeout=PATIENCE_SECONDS)
    except HTTPError as response:
        return response


class Site:
    def __init__(self, folder, database_url):
        self.folder = folder
        self.data_dir = folder / "data"
        self.processes = []
        self.env = {k: v for k, v in os.environ.items() if not k.startswith("ESCRUTINIO_")} | {
            "DJANGO_SETTINGS_MODULE": "tests.escrutinio.sample_app.settings",
            "ESCRUTINIO_DATA_DIR": str(self.data_dir),
            "ESCRUTINIO_LOOKUPS": "false",
            "DATABASE_URL": database_url,
            "PYTHONPATH": str(ROOT),
        }

    def run(self, *arguments, **env):
        return subprocess.run(
            [*MANAGE, *arguments],
            env=self.env | env,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )

    def start(self, *command, **streams):
        process = subprocess.Popen(command, env=self.env, cwd=self.folder, text=True, **streams)
        self.processes.append(process)
        return process

    def serve(self, *arguments, command="serve"):
        """Start `serve` on a free port. Return its process, its address and its log."""
        log = self.folder / f"serve-{len(self.processes)}.log"
        with log.open("w") as output:
            process = self.start(
                *MANAGE, command, "--port=0", *arguments, stdout=output, stderr=output
            )

        def announced():
            assert process.poll() is None, log.read_text()
            return re.search(r"Serving at (\S+)/ ", log.read_text())

        url = eventually(announced)[1]
        eventually(lambda: answers(url))
        return process, url, log

    def shell(self, code):
        preamble = "from escrutinio.jobs import *; from tests.escrutinio.sample_app.tasks import *"
        result = self.run("shell", "--verbosity=0", "--command", f"{preamble}\n{code}")
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def close(self):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.communicate(timeout=20)
            except subprocess.TimeoutExpired:
                process.kill()


def answers(url):
    try:
        get(f"{url}/healthz").close()
    except OSError:
        return False
    return True
