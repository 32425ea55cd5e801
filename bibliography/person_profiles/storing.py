"""Saving a profile, with the columns and the search entries that follow from it."""

from bibliography import people
from bibliography.formats import names
from bibliography.models import Person
from bibliography.models.people import NAME_LENGTH
from bibliography.person_profiles.profiles import Profile
from bibliography.search.folding import fold_name, spellings, with_arabic_letters
from bibliography.search.tasks import reindex


def store(person: Person, changes: Profile) -> None:
    """Save clean fields and all that follows from them. The caller holds the deciders' lock."""
    known_as = person.other_names
    for field, text in changes.items():
        setattr(person, field, text)
    for column, value in derived(person).items():
        setattr(person, column, value)
    person.save()
    if person.other_names != known_as:
        reindex(person.credits.values_list("citation", flat=True))


def derived(person: Person) -> dict[str, str | None]:
    """Return the columns that follow from a person's preferred name and variants."""
    folded = (fold_name(each) for name in person.other_names for each in spellings(name))
    keys = with_arabic_letters("\n".join(dict.fromkeys(folded)))
    if not person.preferred_name:
        return {"other_keys": keys, "preferred_key": None}
    name = names.parse_name(person.preferred_name)
    return {"other_keys": keys, "preferred_key": people.key_of(name), **shown_as(name)}


def shown_as(name: names.Name) -> dict[str, str]:
    """Return the columns that show a person under this name."""
    return {
        "name": names.natural(name)[:NAME_LENGTH],
        "sort_name": names.inverted(name)[:NAME_LENGTH],
    }
