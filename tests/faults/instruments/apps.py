from datetime import timedelta

from django.apps import AppConfig

CHUNK_SIZE = 10


class Instruments(AppConfig):
    name = "tests.faults.instruments"

    def ready(self):
        """Shorten every wait and every piece of work, and put up the gates."""
        from bibliography.imports import importer, stages, uploads
        from escrutinio import cache
        from escrutinio.jobs import dispatch, table
        from moderation.queue import tasks as queue_tasks
        from reputation import tasks as reputation_tasks
        from tests.faults.instruments import gates

        importer.CHUNK_SIZE = stages.CHUNK_SIZE = uploads.CHUNK_SIZE = CHUNK_SIZE
        queue_tasks.UNDONE_AT_ONCE = 2
        reputation_tasks.DEBOUNCE = timedelta(0)
        table.LEASE = timedelta(seconds=6)
        dispatch.RESEND_AFTER = timedelta(seconds=3)
        table.FIRST_RETRY = table.LONGEST_RETRY = timedelta(seconds=0.5)
        dispatch.PAUSE_AFTER_TROUBLE_SECONDS = 0.5
        dispatch.PLAN_EVERY_SECONDS = 1
        cache.REST_SECONDS = 0.5
        gates.install()
