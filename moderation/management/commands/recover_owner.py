from typing import Any

from django.core.management.base import CommandError, CommandParser

from escrutinio.commands import SiteCommand
from moderation.accounts import administrators
from moderation.errors import Refusal
from moderation.management.members import add_base_url, checked_base_url, named
from moderation.owners import recovery, services
from moderation.permissions import can_manage_site


class Command(SiteCommand):
    help = "Print a link that resets a locked-out owner's password and second factor."
    expected_errors = (Refusal,)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME", help="The owner's username.")
        parser.add_argument(
            "--make-owner",
            action="store_true",
            help="First make this member an owner, as when the site's owner has gone.",
        )
        add_base_url(parser)

    def run(self, **options: Any) -> dict[str, Any]:
        base_url, member = checked_base_url(options["base_url"]), named(options["name"])
        if not can_manage_site(member):
            if not options["make_owner"]:
                owners = ", ".join(owner.username for owner in administrators.owners()) or "none"
                raise CommandError(
                    f"{member.username} is not an owner (owners: {owners}). "
                    "Add --make-owner to make them one."
                )
            services.share(None, member)
        return {"member": member.username, "url": base_url + recovery.link(member)}

    def describe(self, result: dict[str, Any]) -> str:
        return (
            f"{result['member']} is an owner. This link sets their password and removes their "
            f"second factor (it works once, within {recovery.LINK_MINUTES} minutes):\n"
            f"  {result['url']}"
        )
