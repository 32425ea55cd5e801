"""Offering detected languages to the editors, who store them with a bulk edit."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet
from django.utils.translation import gettext as _

from bibliography.bulk_edits import services as bulk_edits
from bibliography.bulk_edits.operations import SetEach
from bibliography.labels import language_label
from bibliography.models import BulkEdit, Citation
from moderation.errors import NotAllowed, Refusal
from moderation.models import Member
from moderation.permissions import can_moderate

# How many works one request may leave out or take back.
MAX_AT_ONCE = 200

_IS_LEFT_OUT = Q(declined_language__isnull=False, declined_language=F("detected_language"))


@dataclass(frozen=True)
class LanguageGroup:
    """The works that seem to be in one language: how many are offered, and how many left out."""

    code: str
    offered: int
    left_out: int

    @property
    def label(self) -> str:
        return language_label(self.code)


def groups() -> list[LanguageGroup]:
    """Return a group for each detected language, largest first."""
    counted = _detected().values_list("detected_language")
    rows = counted.annotate(Count("pk"), left_out=Count("pk", filter=_IS_LEFT_OUT))
    found = (LanguageGroup(code, total - left_out, left_out) for code, total, left_out in rows)
    return sorted(found, key=lambda group: (-group.offered, group.code))


def works_in(code: str) -> QuerySet[Citation]:
    """Return the works that seem to be in a language, with those left out."""
    return _detected().filter(detected_language=code).order_by("pk")


def offered_in(codes: Collection[str]) -> QuerySet[Citation]:
    return _detected().filter(~_IS_LEFT_OUT, detected_language__in=codes)


@transaction.atomic
def choose(
    editor: Member, code: str, *, leave_out: Collection[int], take_back: Collection[int] = ()
) -> None:
    """Stop offering a language for some works, and offer it again for others.

    Works that no longer seem to be in that language are passed over.
    """
    if not can_moderate(editor):
        raise NotAllowed(_("Only moderators can fill in languages."))
    named = works_in(code).filter(pk__in=[*leave_out, *take_back])
    # In order of id, as every writer of several works locks them.
    ids = set(named.select_for_update(no_key=True).values_list("pk", flat=True))
    Citation.objects.filter(pk__in=ids.intersection(take_back)).update(declined_language=None)
    Citation.objects.filter(pk__in=ids.intersection(leave_out)).update(declined_language=code)


def prepare(editor: Member, codes: Collection[str]) -> BulkEdit:
    """Draft the bulk edit that gives the works offered in these languages theirs."""
    known = {group.code for group in groups()}.intersection(codes)
    offered = offered_in(known).order_by("pk").values_list("pk", "detected_language")
    if not (values := {pk: str(code) for pk, code in offered}):
        raise Refusal(_("Choose at least one language that has works to fill in."))
    return bulk_edits.prepare(editor, SetEach("language"), list(values), values=values)


def _detected() -> QuerySet[Citation]:
    return Citation.objects.public().filter(language="", detected_language__gt="")
