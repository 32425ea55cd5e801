from typing import Any

from bibliography.models import Citation
from bibliography.search import index
from escrutinio.commands import SiteCommand


class Command(SiteCommand):
    help = "Index every public citation afresh. Searching goes on meanwhile; publishing waits."

    def run(self, **options: Any) -> dict[str, Any]:
        index.rebuild()
        return {"indexed": Citation.objects.public().count()}

    def describe(self, result: dict[str, Any]) -> str:
        return f"Citations indexed: {result['indexed']:,}."
