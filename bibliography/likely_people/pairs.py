"""The pairs of people that the last scan found, and moderators' decisions on them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography import subject_tree
from bibliography.likely_people import evidence
from bibliography.likely_people.evidence import Career, Evidence
from bibliography.models import Credit, Person, PersonPair, Subject
from escrutinio import bulk
from moderation.errors import NotAllowed
from moderation.models import Member
from moderation.permissions import can_moderate

# Of each kind of thing that two people share.
MOST_SHOWN = 5


@dataclass(frozen=True)
class ExplainedPair:
    """A pair with its evidence as things now stand."""

    pair: PersonPair
    first_career: Career
    second_career: Career
    evidence: Evidence
    coauthors: list[Person]
    subjects: list[Subject]

    @property
    def kept(self) -> Person:
        """The one whom a merge would keep at first: the one with more works."""
        has_fewer = self.first_career.work_count < self.second_career.work_count
        return self.pair.second if has_fewer else self.pair.first

    @property
    def duplicate(self) -> Person:
        return self.pair.second if self.kept == self.pair.first else self.pair.first

    @property
    def keywords(self) -> list[str]:
        return self.evidence.keywords[:MOST_SHOWN]

    @property
    def journals(self) -> list[str]:
        return self.evidence.journals[:MOST_SHOWN]


def waiting() -> QuerySet[PersonPair]:
    """List the pairs to judge, the likeliest first. Someone merged away has no credits."""
    have_works = [
        Exists(Credit.objects.filter(person=OuterRef(side))) for side in ("first", "second")
    ]
    orcids_fit = Q(first__orcid="") | Q(second__orcid="") | Q(first__orcid=F("second__orcid"))
    pairs = PersonPair.objects.filter(*have_works, orcids_fit, dismissed_at=None)
    pairs = pairs.exclude(pk__in=_told_apart())
    return pairs.select_related("first", "second").order_by("-score", "pk")


def dismissed() -> QuerySet[PersonPair]:
    """List the pairs marked as different people, the latest first."""
    pairs = PersonPair.objects.exclude(dismissed_at=None)
    return pairs.select_related("first", "second").order_by("-dismissed_at", "-pk")


def dismiss(moderator: Member, pair: PersonPair) -> None:
    """Mark the two as different people, so that no scan lists them again."""
    _require_moderator(moderator)
    PersonPair.objects.filter(pk=pair.pk, dismissed_at=None).update(dismissed_at=timezone.now())


def restore(moderator: Member, pair: PersonPair) -> None:
    """Take a dismissal back."""
    _require_moderator(moderator)
    PersonPair.objects.filter(pk=pair.pk).update(dismissed_at=None)


def explain(pairs: Iterable[PersonPair]) -> list[ExplainedPair]:
    """Gather the evidence for a page of pairs. It is not stored, since a ban may hide a work."""
    pairs = list(pairs)
    careers = evidence.careers({pk for each in pairs for pk in (each.first_id, each.second_id)})
    sides = {each: (careers[each.first_id], careers[each.second_id]) for each in pairs}
    shared = {each: Evidence.of(*sides[each]) for each in pairs}
    coauthors = {each: shared[each].coauthors[:MOST_SHOWN] for each in pairs}
    people = Person.objects.in_bulk({pk for ids in coauthors.values() for pk in ids})
    tree = subject_tree.current()
    return [
        ExplainedPair(
            each,
            *sides[each],
            shared[each],
            [people[pk] for pk in coauthors[each]],
            list(dict.fromkeys(filter(None, map(tree.find, shared[each].subjects))))[:MOST_SHOWN],
        )
        for each in pairs
    ]


def _require_moderator(member: Member) -> None:
    if not can_moderate(member):
        raise NotAllowed(_("Only a moderator can decide on this."))


def _told_apart() -> list[int]:
    """Find the pairs that a split or a dismissal has settled, under whatever names they now go."""
    judged = PersonPair.objects.exclude(first__merged_into=None, second__merged_into=None).exclude(
        dismissed_at=None
    )
    now = (Coalesce(f"{side}__merged_into", side) for side in ("first", "second"))
    apart = {frozenset(ids) for ids in judged.values_list(*now)}
    for namesakes in _namesakes():
        apart.update(map(frozenset, combinations(namesakes, 2)))
    ids = bulk.listed(set().union(*apart))
    rows = PersonPair.objects.filter(first__in=ids, second__in=ids)
    return [pk for pk, *two in rows.values_list("pk", "first", "second") if frozenset(two) in apart]


def _namesakes() -> Iterable[set[int]]:
    """Group the people whom splits made out of one. Their keys agree as far as a "#"."""
    rows = Person.objects.values_list("key", Coalesce("merged_into", "id"))
    groups = defaultdict(set)
    for key, pk in rows.filter(key__contains="#"):
        groups[key.partition("#")[0]].add(pk)
    for key, pk in rows.filter(key__in=bulk.listed(groups)):
        groups[key].add(pk)
    return groups.values()
