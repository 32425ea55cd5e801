"""Holds a transaction when all its work is done and none committed, for a test to strike then.

The test and the site speak through empty files in the site's folder: `NAME.armed` asks for a hold,
`NAME.held.PID` lasts as long as the hold does, and `NAME.failed` says that the commit then failed.
"""

import os
import time
from contextlib import suppress
from pathlib import Path

from django.db import Error, connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.signals import post_save

from bibliography.models.uploads import Stage, Upload
from moderation.signals import state_changed
from reputation.models import Scoreboard
from tests.faults.instruments.apps import CHUNK_SIZE

_commit = BaseDatabaseWrapper.commit


def install():
    BaseDatabaseWrapper.commit = _gated_commit
    post_save.connect(_importing, Upload)
    post_save.connect(_recomputing, Scoreboard)
    state_changed.connect(_deciding)


def _importing(instance, **kwargs):
    if instance.stage == Stage.IMPORTING and instance.cursor == 2 * CHUNK_SIZE:
        connection.gate = "import"


def _recomputing(**kwargs):
    connection.gate = "recompute"


def _deciding(before, **kwargs):
    if before:
        connection.gate = "decision"


def _gated_commit(database):
    name = vars(database).pop("gate", None)
    was_held = name and _hold(name)
    try:
        _commit(database)
    except Error:
        if was_held:
            Path(f"{name}.failed").touch()
        raise


def _hold(name):
    with suppress(FileNotFoundError):
        held = Path(f"{name}.armed").rename(f"{name}.held.{os.getpid()}")
        while held.exists():
            time.sleep(0.05)
        return True
    return False
