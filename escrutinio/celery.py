"""The Celery application: `celery -A escrutinio worker`."""

import logging
import os
from typing import Any

from celery import Celery, signals

from escrutinio import logs

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escrutinio.settings")

app = Celery("escrutinio")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


def _log_as_the_site_does(logger: logging.Logger, **kwargs: Any) -> None:
    """Celery installs handlers of its own, which follow its --logfile."""
    for handler in logger.handlers:
        handler.setFormatter(logs.formatter())


signals.after_setup_logger.connect(_log_as_the_site_does)
signals.after_setup_task_logger.connect(_log_as_the_site_does)
