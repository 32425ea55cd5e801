"""The editors whom the home page names.

The log does not name them, so that nothing is left of a member who deletes their account.
"""

from functools import lru_cache

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from bibliography.identity.services import begin_change, log
from bibliography.models import Editor
from escrutinio.models import SiteProfile
from moderation.errors import Conflict, Refusal
from moderation.models import Member

MAX_EDITORS = 40


def listed() -> QuerySet[Editor]:
    return Editor.objects.select_related("member")


def shown() -> list[Editor]:
    """Return those whom visitors see. A process keeps them until the site's stamp changes."""
    stamp = SiteProfile.current().stamp
    return _shown_at(stamp) if stamp else []


@transaction.atomic
def save(
    actor: Member | None,
    editor: Editor | None = None,
    *,
    name: str,
    role: str = "",
    affiliation: str = "",
    username: str = "",
) -> Editor:
    """Add an editor at the end of the list, or change one. `username` names their account."""
    member = _member(username, editor) if username else None
    profile = begin_change(actor)
    saved = _stored(editor) if editor else _new()
    saved.name, saved.role, saved.affiliation, saved.member = name, role, affiliation, member
    saved.save()
    _finish(actor, profile, "editor_changed" if editor else "editor_added")
    return saved


@transaction.atomic
def move(actor: Member | None, editor: Editor, position: int) -> None:
    """Put an editor at a position in the list, from 1."""
    profile, moved = begin_change(actor), _stored(editor)
    ordered = list(Editor.objects.exclude(pk=moved.pk))
    ordered.insert(position - 1, moved)
    for place, each in enumerate(ordered, 1):
        each.position = place
    Editor.objects.bulk_update(ordered, ["position"])
    _finish(actor, profile, "editor_moved")


@transaction.atomic
def remove(actor: Member | None, editor: Editor) -> None:
    profile = begin_change(actor)
    _stored(editor).delete()
    _finish(actor, profile, "editor_removed")


@transaction.atomic
def follow_member(member: Member) -> None:
    """Have every process read the editors again, if this changed member is one."""
    if Editor.objects.filter(member=member).exists():
        SiteProfile.locked().save(update_fields=["stamp"])


def forget_member(member: Member) -> None:
    follow_member(member)
    Editor.objects.filter(member=member).delete()


@lru_cache(maxsize=1)
def _shown_at(stamp: str) -> list[Editor]:
    return [editor for editor in listed() if editor.is_shown]


def _member(username: str, editor: Editor | None) -> Member:
    # Locked, so that a ban or a deletion either comes first or finds the new row.
    members = Member.objects.select_for_update(no_key=True).filter(closed_at=None)
    member = members.filter(username__iexact=username).first()
    if member is None:
        raise Refusal(_("No member has the username “%(name)s”.") % {"name": username})
    if member.banned_at and not (editor and editor.member_id == member.pk):
        raise Refusal(_("A banned member cannot be listed as an editor."))
    return member


def _stored(editor: Editor) -> Editor:
    if stored := Editor.objects.filter(pk=editor.pk).first():
        return stored
    raise Conflict(_("This editor has been removed meanwhile."))


def _new() -> Editor:
    positions = list(Editor.objects.values_list("position", flat=True))
    if len(positions) >= MAX_EDITORS:
        raise Refusal(_("Up to %(limit)d editors can be listed.") % {"limit": MAX_EDITORS})
    return Editor(position=max(positions, default=0) + 1)


def _finish(actor: Member | None, profile: SiteProfile, change: str) -> None:
    profile.save(update_fields=["stamp"])
    log(actor, change)
