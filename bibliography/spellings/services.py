"""Listing the clusters of a field's spellings, and unifying or dismissing one."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from bibliography.bulk_edits import services as bulk_edits
from bibliography.bulk_edits.operations import UnifySpellings
from bibliography.models import BulkEdit, DismissedCluster
from bibliography.search.folding import fold_name
from bibliography.spellings import surveys, tasks
from bibliography.spellings.fields import MAX_LENGTH, Field
from bibliography.spellings.names import Name
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Member
from moderation.permissions import can_moderate

# In one form. A larger cluster shows its commonest, and the rest once those are unified.
MAX_SPELLINGS = 50


@dataclass(frozen=True)
class Spelling:
    text: str
    count: int


@dataclass(frozen=True)
class Cluster:
    field: Field
    # The commonest first.
    spellings: list[Spelling]

    @property
    def texts(self) -> list[str]:
        return [spelling.text for spelling in self.spellings]

    @property
    def gain(self) -> int:
        """How many works differ from the commonest spelling."""
        return sum(spelling.count for spelling in self.spellings[1:])

    @cached_property
    def suggested(self) -> str:
        """The commonest spelling that is written in full."""
        return min(self.texts, key=lambda text: Name.of(text, self.field).is_abbreviated)


class Spellings:
    """One field's spellings in the public works, as they now stand."""

    def __init__(self, field: Field) -> None:
        survey = surveys.kept(field)
        if not survey or survey.is_outdated:
            if surveys.is_quick():
                survey = surveys.make(field)
            else:
                tasks.request_survey(field)
        self.field = field
        # Until a large site's job has run, nothing is known, or new spellings are in no cluster.
        self.is_known = survey is not None
        self.is_surveying = not survey or survey.is_outdated
        self._works = survey.works if survey else {}
        self._clusters = survey.clusters if survey else []

    def works_with(self, text: str) -> list[int]:
        return self._works.get(text, [])

    def clusters(self, containing: str = "") -> list[Cluster]:
        """Return the clusters that wait, those with the most to gain first."""
        is_sought, is_dismissed = _filter(containing), _dismissals(self.field)
        found = [
            cluster
            for cluster in map(self.together, self._clusters)
            if cluster.gain and any(map(is_sought, cluster.texts)) and not is_dismissed(cluster)
        ]
        return sorted(found, key=lambda cluster: -cluster.gain)

    def matching(self, containing: str = "") -> list[Spelling]:
        """Return the spellings that contain some text, clustered or not, the commonest first."""
        return self._counted(filter(_filter(containing), self._works))

    def together(self, texts: Iterable[str]) -> Cluster:
        """Make a cluster of those among some spellings that a work has."""
        return Cluster(self.field, self._counted(texts)[:MAX_SPELLINGS])

    def _counted(self, texts: Iterable[str]) -> list[Spelling]:
        found = (
            Spelling(text, len(self._works[text])) for text in set(texts) if text in self._works
        )
        return sorted(found, key=lambda each: (-each.count, each.text))


def unify(moderator: Member, field: Field, texts: Sequence[str], chosen: str) -> BulkEdit:
    """Prepare the bulk edit that gives the chosen spelling to every work with one of the others."""
    _check(moderator, texts)
    if not chosen.strip():
        raise Refusal(_("Choose the right spelling, or type it."))
    others = tuple(text for text in dict.fromkeys(texts) if text != chosen)
    if not others:
        raise Refusal(_("Tick at least one spelling besides the right one."))
    spellings = Spellings(field)
    if not spellings.is_known:
        raise Conflict(_("The spellings are being gathered. Try again in a minute."))
    work_ids = sorted({pk for text in others for pk in spellings.works_with(text)})
    if not work_ids:
        raise Conflict(_("No work has those spellings any longer."))
    return bulk_edits.prepare(moderator, UnifySpellings(field.value, others, chosen), work_ids)


def dismiss(moderator: Member, field: Field, texts: Sequence[str]) -> DismissedCluster:
    """Stop listing a cluster of these spellings, or of some of them. One with another is listed."""
    _check(moderator, texts)
    distinct = sorted(set(texts))
    if len(distinct) < 2:
        raise Refusal(_("A cluster has at least two spellings."))
    digest = hashlib.sha256(json.dumps([field, distinct]).encode()).hexdigest()
    defaults = {"field": field.value, "spellings": distinct}
    return DismissedCluster.objects.get_or_create(digest=digest, defaults=defaults)[0]


def dismissed(field: Field) -> QuerySet[DismissedCluster]:
    return DismissedCluster.objects.filter(field=field).order_by("-pk")


def restore(moderator: Member, cluster: DismissedCluster) -> None:
    """Take a dismissal back."""
    _check(moderator, ())
    DismissedCluster.objects.filter(pk=cluster.pk).delete()


def _check(moderator: Member, texts: Sequence[str]) -> None:
    if not can_moderate(moderator):
        raise NotAllowed(_("Only moderators can unify spellings."))
    if len(texts) > MAX_SPELLINGS:
        raise Refusal(_("Give at most %(limit)d spellings at a time.") % {"limit": MAX_SPELLINGS})
    if any(not 0 < len(text) <= MAX_LENGTH or "\x00" in text for text in texts):
        message = _("A spelling is a line of at most %(limit)d characters.")
        raise Refusal(message % {"limit": MAX_LENGTH})


def _filter(query: str) -> Callable[[str], bool]:
    """Return a test of whether a spelling holds the query, or any part of it between ORs."""
    sought = [_letters(part) for part in query.split(" OR ") if part.strip()]
    return lambda text: not sought or any(map(_letters(text).__contains__, sought))


def _letters(text: str) -> str:
    return fold_name(text).replace(" ", "") or text.strip()


def _dismissals(field: Field) -> Callable[[Cluster], bool]:
    """Return a test of whether all of a cluster's spellings were dismissed together."""
    sets_with = defaultdict(list)
    for texts in map(frozenset, dismissed(field).values_list("spellings", flat=True)):
        for text in texts:
            sets_with[text].append(texts)
    return lambda cluster: any(s.issuperset(cluster.texts) for s in sets_with[cluster.texts[0]])
