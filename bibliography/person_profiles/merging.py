"""What merging two people does with their profiles. The duplicate's is never changed."""

from django.utils.translation import gettext as _

from bibliography.models import Person
from bibliography.person_profiles import authorities
from bibliography.person_profiles.authorities import AuthorityId
from bibliography.person_profiles.profiles import MAX_VARIANTS, Profile, distinct, in_one_script
from bibliography.person_profiles.storing import store

_SINGLE_FIELDS = ("note", *(each.field for each in authorities.AUTHORITIES))


def differing_ids(kept: Person, duplicate: Person) -> list[AuthorityId]:
    """Return the duplicate's ids that contradict the other's, and that a merge sets aside."""
    return [
        each
        for each in authorities.ids_of(duplicate)
        if getattr(kept, each.authority.field) not in ("", each.value)
    ]


def warnings(kept: Person, duplicate: Person) -> list[str]:
    """Say, after a merge, which ids it set aside."""
    message = _(
        "The other author had a different %(authority)s id, %(id)s, which was set aside. "
        "If they are two people, undo the merge."
    )
    differing = differing_ids(kept, duplicate)
    return [message % {"authority": each.authority.label, "id": each.value} for each in differing]


def fill(kept: Person, duplicate: Person) -> Profile:
    """Give `kept` what only the duplicate's profile has, and return what it took."""
    taken = {
        field: text
        for field in _SINGLE_FIELDS
        if (text := getattr(duplicate, field)) and not getattr(kept, field)
    }
    own, offered = kept.variant_list, duplicate.variant_list
    if not in_one_script(kept.name, duplicate.name):
        offered.insert(0, duplicate.name)
    variants = distinct([*own, *offered])[:MAX_VARIANTS]
    store(kept, taken | {"variants": "\n".join(variants)})
    return taken | {"variants": "\n".join(variants[len(own) :])}


def take_back(kept: Person, taken: Profile) -> None:
    """Remove what `fill` gave, unless it has been edited since."""
    gone = taken.get("variants", "").splitlines()
    emptied = {field: "" for field in _SINGLE_FIELDS if getattr(kept, field) == taken.get(field)}
    variants = [each for each in kept.variant_list if each not in gone]
    store(kept, emptied | {"variants": "\n".join(variants)})
