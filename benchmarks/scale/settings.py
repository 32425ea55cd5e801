"""The real settings, with the plain page beside ours and this package's commands."""

from escrutinio.settings import *  # noqa: F403
from escrutinio.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "benchmarks.scale"]
ROOT_URLCONF = "benchmarks.scale.plain"
