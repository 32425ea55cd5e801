from typing import Any

from django.core.management.base import CommandParser

from escrutinio.commands import SiteCommand
from moderation.accounts import demo_links, first_moderator
from moderation.management.members import add_base_url, checked_base_url

FIRST_STEPS = """\
A checklist then takes you through the rest: {base_url}/manage/
A large file can also be brought in with the import_citations command."""


class Command(SiteCommand):
    help = "Print the link that creates the first moderator, and the demo accounts' links."

    def add_arguments(self, parser: CommandParser) -> None:
        add_base_url(parser)

    def run(self, **options: Any) -> dict[str, Any]:
        base_url = checked_base_url(options["base_url"])
        is_needed = first_moderator.is_needed()
        return {
            "base_url": base_url,
            "first_moderator": base_url + first_moderator.link() if is_needed else None,
            "demo": [
                {
                    "member": member.username,
                    "role": member.role,
                    "url": base_url + demo_links.link(member),
                }
                for member in demo_links.accounts()
            ],
        }

    def describe(self, result: dict[str, Any]) -> str:
        paragraphs = []
        if result["demo"]:
            lines = [f"Sign in to a demo account (the links last {demo_links.LINK_DAYS} days):"]
            lines += ["  {member} ({role})\n    {url}".format_map(row) for row in result["demo"]]
            paragraphs.append("\n".join(lines))
        if result["first_moderator"]:
            paragraphs.append(
                "Create your own account, as this site's first moderator "
                f"(the link works once, within {first_moderator.LINK_HOURS} hours):\n"
                f"  {result['first_moderator']}\n{FIRST_STEPS.format_map(result)}"
            )
        return "\n\n".join(paragraphs) or f"Sign in at {result['base_url']}/accounts/login/"
