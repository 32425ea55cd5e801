"""The real settings plus this app, for the processes that tests start."""

import gc

from escrutinio.settings import *  # noqa: F403
from escrutinio.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.escrutinio.sample_app"]

# As in tests.settings.
gc.set_threshold(50_000)
