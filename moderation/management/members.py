from django.conf import settings
from django.core.management.base import CommandError, CommandParser

from moderation.models import Member


def named(name: str) -> Member:
    # Signing in ignores a username's case, so this does too.
    members = Member.objects.filter(username__iexact=name)
    member = members.filter(username=name).first() or members.first()
    if member is None:
        raise CommandError(f"No member has the username {name!r}. They must sign up first.")
    return member


def add_base_url(parser: CommandParser) -> None:
    """Add the option of a command that prints links for members."""
    parser.add_argument(
        "--base-url",
        default=settings.SITE_URL,
        help="Where the site is served (default: ESCRUTINIO_SITE_URL).",
    )


def checked_base_url(base_url: str) -> str:
    if not base_url.startswith(("http://", "https://")):
        raise CommandError(f"--base-url must begin with http:// or https://, not {base_url!r}.")
    return base_url.rstrip("/")
