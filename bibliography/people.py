"""The people named in records, and their credits."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce, Replace
from django.db.models.lookups import Contains, StartsWith

from bibliography.formats import Record, names
from bibliography.formats.names import Name
from bibliography.models import Citation, Credit, Person
from bibliography.models.people import FILING_KEY, NAME_LENGTH, Attribution
from bibliography.search import index
from bibliography.search.folding import (
    APOSTROPHES,
    DIGRAPHS,
    fold_name,
    spellings,
    with_arabic_letters,
)
from bibliography.search.tasks import reindex
from escrutinio import bulk
from escrutinio.batching import batched
from escrutinio.deprecation import keep_old_names
from escrutinio.prepared import prepared

# Who a work is listed under: the first of these that it has.
CREATOR_ROLES = ("author", "director", "editor", "compiler", "composer", "translator")
CREDITED_ROLES = (*CREATOR_ROLES, "illustrator", "script-writer")
# Of each role, on a work's page.
NAMES_SHOWN = 30
MAX_QUERY_WORDS = 6
_KEYS_PER_QUERY = 10_000
_DIGRAPH = re.compile("|".join(DIGRAPHS.values()))
# A name in a form that can be counted.
_Parts = tuple[tuple[str, str], ...]
_OTHER_SIDE = {
    "dropping-particle": "non-dropping-particle",
    "non-dropping-particle": "dropping-particle",
}


def creators(record: Record) -> tuple[str, list[Name]]:
    role = next((role for role in CREATOR_ROLES if role in record), "author")
    return role, record.get(role, [])


def key_of(name: Name) -> str:
    """Return the key under which a name is filed, which is empty if it names nobody."""
    return fold_name(names.inverted(name))[:NAME_LENGTH]


def update_credits(citations: Sequence[Citation]) -> None:
    """Credit the people named in the public citations, and nobody for the rest.

    A work that gains or loses a person with other names is indexed again.
    """
    credited = [
        (citation.pk, role, position, name, key)
        for citation in citations
        if citation.is_public
        for role, position, name in _named_in(citation.record)
        if (key := key_of(name))
    ]
    ids = _person_ids({key: name for *_, name, key in reversed(credited)})
    namesakes = _namesakes(citations)
    rows = [
        (pk, namesakes.get((pk, key)) or ids[key], role, position)
        for pk, role, position, _, key in credited
    ]
    columns = ("citation", "person", "role", "position")
    stored = Credit.objects.filter(citation__in=bulk.ids_of(citations))
    # A change of accents or case leaves the same people credited.
    if sorted(stored.values_list(*columns)) == sorted(rows):
        return
    named_before = _with_other_names(citations)
    stored.delete()
    bulk.insert(Credit, columns, rows)
    reindex(work for work, _person in named_before ^ _with_other_names(citations))


def _with_other_names(citations: Sequence[Citation]) -> set[tuple[int, int]]:
    public = [citation.pk for citation in citations if citation.is_public]
    return set(index.credits_with_other_names(public).values_list("citation", "person"))


def follow_corrections(citation: Citation, earlier: Record) -> None:
    """Respell the people whose name an edit of this public work changed in accents or case."""
    follow_all_corrections([(citation, earlier)])


def follow_all_corrections(edits: Iterable[tuple[Citation, Record]]) -> None:
    """Do as `follow_corrections` does for several works, and respell each person only once."""
    renamed = [(work, earlier) for work, earlier in edits if names_differ(work.record, earlier)]
    credits = defaultdict(list)
    rows = Credit.objects.filter(citation__in=bulk.ids_of([work for work, _earlier in renamed]))
    for credit in rows.select_related("person"):
        credits[credit.citation_id].append(credit)
    corrections = dict(
        pair for work, earlier in renamed for pair in _corrections(work, earlier, credits[work.pk])
    )
    spelled = _count_spellings(list(corrections))
    for person, name in corrections.items():
        best = _best_spelling(spelled[person.pk], name)
        person.name = names.natural(best)[:NAME_LENGTH]
        person.sort_name = names.inverted(best)[:NAME_LENGTH]
    bulk.save(list(corrections), ["name", "sort_name"])


def names_differ(record: Record, other: Record) -> bool:
    """Say whether two records differ in any name that is credited."""
    return any(record.get(role) != other.get(role) for role in CREDITED_ROLES)


def _corrections(
    citation: Citation, earlier: Record, credits: Iterable[Credit]
) -> Iterator[tuple[Person, Name]]:
    before = {key_of(name): names.inverted(name) for *_, name in _named_in(earlier)}
    corrected = [
        name
        for *_, name in _named_in(citation.record)
        if before.get(key_of(name)) not in (None, names.inverted(name))
    ]
    credited = _by_key(citation, credits) if corrected else {}
    for name in corrected:
        person = credited.get(key_of(name))
        if person is None or person.preferred_name:
            continue
        # A name that was merged into another has no say in how that one is spelled.
        if person.key.partition("#")[0] in (key_of(name), _twin_key(name)):
            yield person, name


def _count_spellings(persons: Sequence[Person]) -> dict[int, Counter[_Parts]]:
    """Count the works that spell each person's name in each way, by the person's id."""
    counts: dict[int, Counter[_Parts]] = defaultdict(Counter)
    credits = Credit.objects.filter(person__in=bulk.ids_of(persons))
    for role in sorted(credits.values_list("role", flat=True).distinct()):
        rows = credits.filter(role=role).values_list(
            "person", "position", f"citation__record__{role}"
        )
        for person, position, named in rows:
            counts[person][tuple(named[position].items())] += 1
    return counts


def _best_spelling(spelled: Counter[_Parts], corrected: Name) -> Name:
    """Choose among the spellings in a person's works: an accented one, then the commonest.

    Catalogues drop accents far more often than they invent them. A tie goes to the correction.
    """
    named, key, counts = [corrected, *map(dict, spelled)], key_of(corrected), Counter[str]()
    for parts, count in spelled.items():
        counts[names.natural(dict(parts))] += count
    return max(
        (name for name in named if key_of(name) == key),
        key=lambda name: (_has_accents(names.natural(name)), counts[names.natural(name)]),
    )


def spellings_of(person: Person) -> Iterator[Name]:
    """Yield the person's name as each of their works gives it."""
    credits = person.credits.order_by("citation").values_list(
        "citation__record", "role", "position"
    )
    return (record[role][position] for record, role, position in credits.iterator(200))


def name_of(person: Person) -> Name:
    """Return the name on the person's page, in its parts."""
    if person.preferred_name:
        return names.parse_name(person.preferred_name)
    shown = (name for name in spellings_of(person) if names.inverted(name) == person.sort_name)
    return next(shown, None) or names.parse_name(person.sort_name)


def keys_of(name: Name) -> set[str]:
    """Return the keys of the people whom a name may be taken for."""
    return {key_of(name), _twin_key(name)} - {""}


def _has_accents(text: str) -> bool:
    return not set(filter(str.isalpha, text.lower())) <= set(fold_name(text))


def with_works() -> QuerySet[Person]:
    """People with public work, each with its number in `work_count`."""
    return Person.objects.filter(credits__isnull=False).annotate(
        work_count=Count("credits__citation", distinct=True)
    )


def directory(query: str, letter: str = "") -> QuerySet[Person]:
    """People with public work, by name. Uncounted, so that a page of them is cheap."""
    has_work = Exists(Credit.objects.filter(person=OuterRef("pk")))
    found = Person.objects.filter(has_work, named_like(query)).order_by(FILING_KEY, "pk")
    return found.filter(StartsWith(FILING_KEY, letter)) if letter else found


def add_work_counts(page: Iterable[Person]) -> QuerySet[Person]:
    """A page of the directory, each with its `work_count`."""
    return with_works().filter(pk__in=[person.pk for person in page]).order_by(FILING_KEY, "pk")


def named_like(query: str) -> Q:
    """Select the people whose names hold every word, however either is spelled."""
    either = Q()
    for spelling in spellings(query[:100]):
        either |= Q(*map(_name_holds, fold_name(spelling).split()[:MAX_QUERY_WORDS]))
    return either


def _name_holds(word: str) -> Q:
    holds = Q(key__contains=word) | Q(other_keys__contains=with_arabic_letters(word))
    if (in_arabic := with_arabic_letters(word)) != word:
        holds |= Q(key__contains=in_arabic)
    # A key has a space for an apostrophe, and a plain letter for an umlaut.
    has_apostrophe = Q(*(("name__contains", mark) for mark in APOSTROPHES), _connector=Q.OR)
    holds |= Q(Contains(Replace("key", Value(" ")), word)) & has_apostrophe
    for letter, digraph in DIGRAPHS.items():
        if digraph in word:
            has_letter = Q(name__contains=letter) | Q(name__contains=letter.upper())
            holds |= Q(key__contains=_DIGRAPH.sub(lambda found: found[0][0], word)) & has_letter
    return holds


def credited_in(citation: Citation) -> dict[str, Person]:
    """Whom each name in the record stands for, by the name's key, after merges and splits."""
    return _by_key(citation, Credit.objects.filter(citation=citation).select_related("person"))


def first_credited_in(citation: Citation) -> dict[str, Person]:
    """Do what `credited_in` does, for the names that the work's page shows."""
    return _by_key(citation, _credits(citation.pk))


def credited_at(citation: Citation, places: Iterable[tuple[str, int]]) -> dict[str, Person]:
    """Do what `credited_in` does, for the names with these roles and positions."""
    wanted = Q(pk__in=[])
    for role, alike in groupby(places, itemgetter(0)):
        wanted |= Q(role=role, position__in=[position for _role, position in alike])
    return _by_key(citation, citation.credits.filter(wanted).select_related("person"))


def _by_key(citation: Citation, credits: Iterable[Credit]) -> dict[str, Person]:
    in_order = sorted(credits, key=lambda each: (CREDITED_ROLES.index(each.role), each.position))
    return {
        key_of(name): credit.person
        for credit in in_order
        # The record may have been edited since it was read.
        for name in citation.record.get(credit.role, ())[credit.position : credit.position + 1]
    }


@prepared
def _credits(citation: int) -> QuerySet[Credit]:
    first = Credit.objects.filter(citation=citation, position__lt=NAMES_SHOWN)
    return first.select_related("person")


def _namesakes(citations: Sequence[Citation]) -> dict[tuple[int, str], int]:
    attributions = Attribution.objects.filter(citation__in=bulk.ids_of(citations))
    rows = attributions.values_list("citation", "key", Coalesce("person__merged_into", "person"))
    return {(citation, key): person for citation, key, person in rows}


def _named_in(record: Record) -> Iterator[tuple[str, int, Name]]:
    for role in filter(record.__contains__, CREDITED_ROLES):
        for position, name in enumerate(record[role]):
            yield role, position, name


def _person_ids(named: dict[str, Name]) -> dict[str, int]:
    twins = {key: twin for key, name in named.items() if (twin := _twin_key(name))}
    ids = dict[str, int]()
    for keys in batched({*named, *twins.values()}, _KEYS_PER_QUERY):
        known = Person.objects.filter(key__in=bulk.listed(keys))
        ids.update(known.values_list("key", Coalesce("merged_into", "id")))
    new = dict[str, tuple[str, str, str]]()
    for key, name in named.items():
        twin = twins.get(key, "")
        if key not in ids and twin not in ids and twin not in new:
            new[key] = key, names.natural(name)[:NAME_LENGTH], names.inverted(name)[:NAME_LENGTH]
    created = bulk.insert(Person, ("key", "name", "sort_name"), list(new.values()))
    ids.update(zip(new, created, strict=True))
    return {key: ids.get(key) or ids[twins[key]] for key in named}


def _twin_key(name: Name) -> str:
    """Return the key of the same name with its particle on the other side.

    Catalogues file one person both as "de Cervantes, Miguel" and as "Cervantes, Miguel de".
    """
    if _OTHER_SIDE.keys().isdisjoint(name):
        return ""
    return key_of({_OTHER_SIDE.get(part, part): text for part, text in name.items()})


keep_old_names(__name__, counted="add_work_counts")
