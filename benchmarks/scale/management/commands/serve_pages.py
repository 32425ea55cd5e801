from contextlib import nullcontext
from typing import Any
from unittest.mock import patch

from escrutinio.management.commands import serve


class Command(serve.Command):
    help = "Serve as `serve` does but run no jobs, so that no recompute is timed with a page."

    def run(self, **options: Any) -> None:
        with patch.object(serve, "running_jobs", nullcontext):
            super().run(**options)
