"""Finding members, for moderators and owners."""

from collections.abc import Sequence

from allauth.account.models import EmailAddress
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from escrutinio.folding import fold_name
from moderation import permissions
from moderation.accounts import administrators
from moderation.models import Member, Role
from moderation.permissions import Visitor

MAX_QUERY_LENGTH = 254
FILTERS = [
    *Role.choices,
    ("owner", _("Site owner")),
    ("appointed", _("Appointed")),
    ("banned", _("Banned")),
]


def can_find_members(visitor: Visitor) -> bool:
    return permissions.can_moderate(visitor) or permissions.can_manage_site(visitor)


def find(q: str = "", role: str = "", *, by_address: bool = False) -> list[int]:
    """Return the ids of the members whose names hold every word of `q`, sorted by name.

    Only owners may search `by_address`. The names are folded here, since the two databases
    disagree on case and accents.
    """
    words, found = fold_name(q).split(), []
    if q.strip() and not words:
        return []
    members = _filtered(role)
    emails: dict[int, str] = {}
    if words and by_address:
        for pk, email in EmailAddress.objects.values_list("user", "email").iterator():
            emails[pk] = f"{emails.get(pk, '')} {email}"
    for pk, name, username in members.values_list("pk", "display_name", "username").iterator():
        text = fold_name(f"{name} {username} {emails.get(pk, '')}")
        if all(word in text for word in words):
            found.append((text, pk))
    return [pk for _text, pk in sorted(found)]


def load(ids: Sequence[int]) -> list[Member]:
    """Fetch these members in order, each with `is_owner` and `is_confirmed`."""
    members = Member.objects.annotate(
        is_owner=Exists(administrators.owners().filter(pk=OuterRef("pk"))),
        is_confirmed=Exists(EmailAddress.objects.filter(user=OuterRef("pk"), verified=True)),
    ).in_bulk(ids)
    return [members[pk] for pk in ids]


def _filtered(role: str) -> QuerySet[Member]:
    if role == "owner":
        return administrators.owners()
    conditions = {"": Q(), "appointed": Q(is_appointed=True), "banned": ~Q(banned_at=None)}
    return Member.objects.filter(conditions.get(role, Q(role=role)), closed_at=None)
