"""Changing a person's profile. Pages, the API and merges all come through here."""

from collections import Counter
from collections.abc import Mapping

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from bibliography import people
from bibliography.bulk_edits import services as bulk_edits
from bibliography.formats import names
from bibliography.models import BulkEdit, Person
from bibliography.models.merges import PersonMerge
from bibliography.models.people import NAME_LENGTH, Attribution
from bibliography.person_profiles import authorities
from bibliography.person_profiles.authorities import AuthorityId
from bibliography.person_profiles.profiles import clean, profile_of
from bibliography.person_profiles.respelling import RespellName
from bibliography.person_profiles.storing import shown_as, store
from moderation import ledger, overwrites, permissions
from moderation.errors import Conflict, NotAllowed
from moderation.models import Action, LogEntry, Member


@transaction.atomic
def edit(
    moderator: Member, person: Person, typed: Mapping[str, str], *, version: str | None = None
) -> None:
    """Change these fields of a profile. `version` is that of the profile which the editor read."""
    # The deciders' turn, which everything that writes credits or names takes.
    ledger.lock_all([])
    if not permissions.can_moderate(ledger.reload_member(moderator)):
        raise NotAllowed(_("Only moderators edit an author’s profile."))
    reload_unmerged(person)
    old = profile_of(person)
    new = old | {field: clean(field, text) for field, text in typed.items()}
    if new == old:
        return
    # Not `overwrites.check`, which lets an emptied text be filled: emptying a wrong id matters.
    if version and version != version_of(person):
        raise overwrites.NewerText(old)
    store(person, new)
    if old["preferred_name"] != new["preferred_name"]:
        if not person.preferred_name:
            name_after_records(person)
        _release_name(person, old["preferred_name"])
        _reserve_name(person)
    changes = {f: [old[f], text] for f, text in profile_of(person).items() if text != old[f]}
    if changes:
        details = {"person": person.pk, "name": person.name, "changes": changes}
        LogEntry.objects.create(actor=moderator, action=Action.EDITED, details=details)


def respell(moderator: Member, person: Person) -> BulkEdit | None:
    """Draft the bulk edit that spells the name in a person's records as their page does.

    Return None if they all do so already.
    """
    reload_unmerged(person)
    operation = RespellName(person.pk, people.name_of(person))
    if not any(map(operation.replaces, people.spellings_of(person))):
        return None
    works = person.credits.values_list("citation", flat=True)
    return bulk_edits.prepare(moderator, operation, works, where=f"author={person.pk}")


def version_of(person: Person) -> str:
    return overwrites.version_of(profile_of(person))


def reload_unmerged(person: Person) -> None:
    """Read a person again, and refuse one who was merged away."""
    person.refresh_from_db()
    if person.merged_into_id:
        raise Conflict(_("This author has been merged into another meanwhile."))


def name_after_records(person: Person) -> None:
    """Name a person who has no preferred name as most of their works do.

    If no work has the name they were first filed under, the one chosen becomes the preferred name.
    """
    spelled = list(people.spellings_of(person))
    own = [name for name in spelled if person.key.partition("#")[0] in people.keys_of(name)]
    counts = Counter(map(names.inverted, spelled))
    if name := max(own or spelled, key=lambda each: counts[names.inverted(each)], default=None):
        store(
            person,
            shown_as(name) if own else {"preferred_name": names.editable(name)[:NAME_LENGTH]},
        )


def sharing_ids(person: Person) -> list[tuple[AuthorityId, Person]]:
    """Find the others with public work who have one of this person's ids."""
    others = people.with_works().exclude(pk=person.pk).order_by("pk")
    return [
        (each, other)
        for each in authorities.ids_of(person)
        # The second condition lets the database use its index, which leaves out empty ids.
        for other in others.filter(
            Q(**{each.authority.field: each.value}), ~Q(**{each.authority.field: ""})
        )
    ]


def _reserve_name(person: Person) -> None:
    """Have later works under the preferred name join this person, unless it is someone else's.

    The name gets a row that is merged from the start.
    """
    name = names.parse_name(person.preferred_name)
    if name and not Person.objects.filter(key__in=people.keys_of(name)).exists():
        Person.objects.create(key=people.key_of(name), merged_into=person, **shown_as(name))


def _release_name(person: Person, former: str) -> None:
    """Undo `_reserve_name` for a name that none of the person's works has come to bear."""
    key = people.key_of(names.parse_name(former))
    reserved = Person.objects.filter(key=key, merged_into=person).first()
    if reserved and not (
        PersonMerge.objects.filter(duplicate=reserved).exists()
        or Attribution.objects.filter(person=reserved).exists()
        or any(key in people.keys_of(name) for name in people.spellings_of(person))
    ):
        reserved.delete()
