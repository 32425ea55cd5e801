"""Which static files the site has, and collecting them for `serve`."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.management.commands import collectstatic
from django.core.management import call_command
from filelock import FileLock
from whitenoise.storage import CompressedManifestStaticFilesStorage

UNUSED = ["redoc", "rest_framework", "swagger-ui-bundle.js.map", "swagger-ui-standalone-preset.*"]


class AppDirectoriesFinder(finders.AppDirectoriesFinder):
    """Leaves out libraries' files that no page uses, since each would have to be compressed."""

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterable[Any]:
        return super().list([*(ignore_patterns or ()), *UNUSED])


class Storage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    """Works out each file's address once: a page names a dozen, and the manifest is fixed."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.url = cache(super().url)


def collect(root: Path) -> None:
    """Fill `root` with the files, compressed and named by content, unless it holds them already."""
    stamp, fingerprint = root / ".collected", _fingerprint()

    def is_current() -> bool:
        return stamp.exists() and stamp.read_text() == fingerprint

    # Asked before locking too, so that a folder that is ready may be read-only.
    if is_current():
        return
    with FileLock(root / ".collecting"):
        if is_current():
            return
        stamp.unlink(missing_ok=True)
        command = collectstatic.Command()
        if not settings.STATIC_ROOT:
            # `serve` chose the folder after this process had read its settings.
            command.storage = CompressedManifestStaticFilesStorage(location=root)
        call_command(command, interactive=False, verbosity=0)
        stamp.write_text(fingerprint)


def _fingerprint() -> str:
    digest = hashlib.sha256()
    found = (file for finder in finders.get_finders() for file in finder.list([]))
    for name, storage in sorted(found, key=lambda file: file[0]):
        with storage.open(name) as file:
            digest.update(name.encode() + hashlib.sha256(file.read()).digest())
    return digest.hexdigest()
