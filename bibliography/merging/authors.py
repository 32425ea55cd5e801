"""Merging two spellings of one author, and splitting namesakes. Records are left as they are."""

from collections.abc import Collection
from uuid import uuid4

from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from bibliography import people
from bibliography.merging.relations import Relation
from bibliography.models import AuthorshipClaim, Citation, Follow, Person
from bibliography.models.merges import PersonMerge
from bibliography.models.people import NAME_LENGTH, Attribution
from bibliography.person_profiles import merging as profile_merging
from bibliography.person_profiles import services as profiles
from moderation import ledger, permissions
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Action, LogEntry, Member
from moderation.signals import evidence_changed

RELATIONS = (
    Relation(Follow, "person", ("follower",)),
    Relation(AuthorshipClaim, "person"),
    Relation(Person, "merged_into"),
)

# A split is one transaction, during which nobody else decides anything.
MAX_SPLIT_WORKS = 1000


@transaction.atomic
def merge(moderator: Member, *, kept: Person, duplicate: Person) -> list[str]:
    """Credit `kept` with the duplicate's works, and return any warnings about their profiles."""
    _begin(moderator, kept, duplicate)
    if kept == duplicate:
        raise Refusal(_("An author cannot be merged with themselves."))
    moved = {each.name: each.move(duplicate, kept) for each in RELATIONS}
    filled = profile_merging.fill(kept, duplicate)
    PersonMerge.objects.create(kept=kept, duplicate=duplicate, moved=moved, filled=filled)
    Person.objects.filter(pk=duplicate.pk).update(merged_into=kept)
    people.update_credits(list(works_of(duplicate)))
    _log(moderator, Action.MERGED, kept, duplicate)
    return profile_merging.warnings(kept, duplicate)


@transaction.atomic
def undo(moderator: Member, duplicate: Person) -> None:
    """Undo a merge of two authors.

    Every work that bears the duplicate's name goes back, those added since included.
    """
    _begin(moderator)
    merge = PersonMerge.objects.filter(duplicate=duplicate).first()
    if merge is None:
        raise Conflict(_("There is nothing here that you can undo."))
    kept = merge.kept
    involving = PersonMerge.objects.filter(Q(kept=kept) | Q(duplicate=kept))
    if later := involving.filter(pk__gt=merge.pk).order_by("pk").last():
        message = _("Undo the later merge of “%(duplicate)s” into “%(kept)s” first.")
        raise Conflict(message % {"duplicate": later.duplicate, "kept": later.kept})
    for each in RELATIONS:
        each.move(kept, duplicate, merge.moved.get(each.name, ()))
    profile_merging.take_back(kept, merge.filled)
    merge.delete()
    Person.objects.filter(pk=duplicate.pk).update(merged_into=None)
    _recredit(list(works_of(kept)), kept, duplicate)
    _log(moderator, Action.UNMERGED, kept, duplicate)


@transaction.atomic
def split(moderator: Member, person: Person, work_ids: Collection[int]) -> Person:
    """Give these works to a new namesake, and return them. Merging the two reverses it."""
    _begin(moderator, person)
    check_split_size(work_ids)
    chosen = list(works_of(person).filter(pk__in=work_ids))
    if len(chosen) < len(set(work_ids)):
        raise Conflict(_("One of the chosen works is no longer credited to this author."))
    if not 0 < len(chosen) < works_of(person).count():
        raise Refusal(_("Choose at least one work, and leave at least one."))
    # No folded name holds "#", so no import finds the namesake by their key.
    suffix = f"#{uuid4().int}"
    key = person.key.partition("#")[0][: NAME_LENGTH - len(suffix)] + suffix
    namesake = Person.objects.create(
        key=key, name=person.name, sort_name=person.sort_name, split_from=person
    )
    for credit in person.credits.filter(citation__in=chosen).select_related("citation"):
        name = credit.citation.record[credit.role][credit.position]
        Attribution.objects.update_or_create(
            citation=credit.citation, key=people.key_of(name), defaults={"person": namesake}
        )
    _recredit(chosen, person, namesake)
    if person.preferred_name:
        # That name was chosen for the other person.
        profiles.name_after_records(namesake)
    _log(moderator, Action.SPLIT, person, namesake)
    return namesake


def check_split_size(work_ids: Collection[object]) -> None:
    if len(work_ids) > MAX_SPLIT_WORKS:
        message = _(
            "You chose %(count)d works, and one split takes at most %(limit)d. "
            "Split in several steps, then merge the new authors."
        )
        raise Refusal(message % {"count": len(work_ids), "limit": MAX_SPLIT_WORKS})


def works_of(person: Person) -> QuerySet[Citation]:
    return Citation.objects.filter(pk__in=person.credits.values("citation"))


def in_force(kept: Person) -> QuerySet[PersonMerge]:
    """The merges into this author, the latest first."""
    return PersonMerge.objects.filter(kept=kept).select_related("duplicate").order_by("-pk")


def namesakes_of(person: Person) -> QuerySet[Person]:
    """The people with public work who were split from this one, or this one from them."""
    same = Person.objects.filter(Q(pk=person.pk) | Q(merged_into=person))
    either_way = Q(split_from__in=same) | Q(pk__in=same.values("split_from"))
    now = Person.objects.filter(either_way).values(current=Coalesce("merged_into", "pk"))
    return people.with_works().filter(pk__in=now).exclude(pk=person.pk).order_by("pk")


def _begin(moderator: Member, *unmerged: Person) -> None:
    # The deciders' turn, which edits and approvals also take before they write credits.
    ledger.lock_all([])
    if not permissions.can_moderate(ledger.reload_member(moderator)):
        raise NotAllowed(_("Only moderators merge and split authors."))
    for person in unmerged:
        profiles.reload_unmerged(person)


def _recredit(works: list[Citation], former: Person, person: Person) -> None:
    """Credit the works afresh, and move their authorship claims with them."""
    people.update_credits(works)
    claims = former.claims.filter(citation__in=works_of(person))
    claims.exclude(citation__in=works_of(former)).update(person=person)


def _log(moderator: Member, action: Action, person: Person, other: Person) -> None:
    details = {
        "person": person.pk,
        "name": person.name,
        "other": other.pk,
        "other_name": other.name,
    }
    LogEntry.objects.create(actor=moderator, action=action, details=details)
    evidence_changed.send(Person)
