"""Keeping a spelling that has left the records as another form of the name, for the search.

The caller holds the deciders' lock.
"""

from collections.abc import Iterable, Iterator

from bibliography import people
from bibliography.formats import names
from bibliography.formats.names import Name
from bibliography.models import Person
from bibliography.models.merges import PersonMerge
from bibliography.models.people import NAME_LENGTH
from bibliography.person_profiles.profiles import MAX_VARIANTS, distinct
from bibliography.person_profiles.storing import store

# A person's id, and a form that was added to their profile.
Kept = tuple[int, str]


def keep(name: Name, bearer: int) -> list[Kept]:
    """Add a name to its bearer's profile, and to that of each person they were merged into.

    It counts as brought by those merges, so that undoing one takes it away with the works.
    """
    text, kept = names.editable(name)[:NAME_LENGTH], []
    _make_own(text, bearer)
    for person, merge in _merged_onwards(bearer):
        variants = person.variant_list
        known = {people.key_of(names.parse_name(each)) for each in variants}
        if people.key_of(name) in known or len(variants) >= MAX_VARIANTS:
            continue
        store(person, {"variants": "\n".join(distinct([*variants, text]))})
        kept.append((person.pk, text))
        if merge:
            brought = distinct([*merge.filled.get("variants", "").splitlines(), text])
            merge.filled["variants"] = "\n".join(brought)
            merge.save(update_fields=["filled"])
    return kept


def forget(kept: Iterable[Kept]) -> None:
    """Remove what `keep` added."""
    for pk, text in kept:
        person = Person.objects.get(pk=pk)
        store(person, {"variants": "\n".join(each for each in person.variant_list if each != text)})


def _make_own(text: str, pk: int) -> None:
    """Let a person keep a form that a merge brought, now that their own works have borne it."""
    for merge in PersonMerge.objects.filter(kept=pk):
        if text in (brought := merge.filled.get("variants", "").splitlines()):
            merge.filled["variants"] = "\n".join(each for each in brought if each != text)
            merge.save(update_fields=["filled"])


def _merged_onwards(pk: int) -> Iterator[tuple[Person, PersonMerge | None]]:
    """Yield a person, and then each whom they were merged into, with that merge."""
    person, merge = Person.objects.get(pk=pk), None
    yield person, merge
    while person.merged_into:
        # A name that a profile reserved has no merge of its own.
        merge = PersonMerge.objects.filter(duplicate=person).first()
        person = merge.kept if merge else person.merged_into
        yield person, merge
