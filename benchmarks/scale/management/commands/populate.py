from typing import Any

from benchmarks.scale.community import Community
from escrutinio.commands import SiteCommand


class Command(SiteCommand):
    help = "Give an imported bibliography its members and their contributions."

    def run(self, **options: Any) -> None:
        Community().populate()
