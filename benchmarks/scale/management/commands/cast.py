import random
from typing import Any

from django.conf import settings
from django.test import Client

from bibliography.models import Citation, Credit, Tagging
from escrutinio.commands import SiteCommand
from moderation.models import Contribution, Member, Role, State

SAMPLE = 600
SIGNED_IN = 12


class Command(SiteCommand):
    help = "Sign some members in, and say which works, people, tags and contributions to visit."

    def run(self, **options: Any) -> dict[str, Any]:
        moderators = list(Member.objects.filter(role=Role.MODERATOR).order_by("pk")[:2])
        members = Member.objects.filter(role=Role.USER).order_by("pk")[:SIGNED_IN]
        pending = Contribution.objects.filter(state=State.PENDING).exclude(author__in=moderators)
        works = _sample(Citation.objects.public().values_list("pk", flat=True))
        credits = Credit.objects.filter(citation__in=works)
        taggings = Tagging.objects.public().filter(citation__in=works)
        return {
            "moderators": list(map(_session, moderators)),
            "members": list(map(_session, members)),
            "works": works,
            "people": _sample(credits.values_list("person", flat=True)),
            "tags": _sample(taggings.values_list("tag", flat=True)),
            "pending": _sample(pending.values_list("pk", flat=True)),
        }


def _sample(ids: Any) -> list[int]:
    every = sorted(ids)
    return random.Random(0).sample(every, min(SAMPLE, len(every)))


def _session(member: Member) -> str:
    client = Client()
    client.force_login(member)
    return client.cookies[settings.SESSION_COOKIE_NAME].value
