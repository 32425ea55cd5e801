"""What to offer a reader who is typing a query: words, people, tags and works.

All of it comes through the search, so it is public, and no table is read whole.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from django.db import models
from django.db.models import Count

from bibliography import people
from bibliography.formats import names
from bibliography.models import Person, Tag
from bibliography.search import parsing, spelling, wording
from bibliography.search.criteria import Criteria, Sort
from bibliography.search.documents import searchable
from bibliography.search.fields import CODED_FIELDS
from bibliography.search.highlighting import Matcher
from bibliography.search.query import MAX_QUERY_LENGTH, MIN_PREFIX_LENGTH, Term, sought
from bibliography.search.service import Results, search

MIN_LENGTH = 2
MAX_WORDS = 4
MAX_OF_A_KIND = 3
# A longer query is a question, and is offered words alone.
MAX_WORDS_IN_A_NAME = 12
# People are taken from this many of the works that name them, and tags from this many tags.
_SAMPLE = 200
_LAST_WORD = re.compile(r'[^\s"“”«»():,;-]*')
_CODED_FIELD = re.compile(r"\b(?:year|type|lang|language):\S*$", re.I)
_SYNTAX = re.compile(r'["“”«»()]|\w:\S|(?<!\S)(?:-\S|(?:AND|OR|NOT)(?!\S))')

_Named = TypeVar("_Named", Person, Tag)


class CompletionKind(models.TextChoices):
    QUERY = "query"
    AUTHOR = "author"
    TAG = "tag"
    WORK = "work"


@dataclass(frozen=True)
class Completion:
    kind: CompletionKind
    text: str
    path: str
    # What tells a work or a person from others of that name.
    detail: str = ""


def complete(typed: str) -> list[Completion]:
    """Offer endings for the last word, then the people, tags and works that the words name."""
    if len(typed) > MAX_QUERY_LENGTH or len(searchable(typed)) < MIN_LENGTH:
        return []
    found = list(_queries(typed))
    words = [word.rstrip("*") for word in wording.plain_words(typed)]
    if 0 < len(words) <= MAX_WORDS_IN_A_NAME and not _SYNTAX.search(typed):
        if not typed[-1].isspace() and _can_be_a_prefix(words[-1]):
            words[-1] += "*"
        found += [*_people(words), *_tags(words), *_works(words)]
    return found


def _can_be_a_prefix(word: str) -> bool:
    return len(searchable(word).rpartition(" ")[2]) >= MIN_PREFIX_LENGTH


def _queries(typed: str) -> Iterator[Completion]:
    last = _LAST_WORD.match(typed[::-1])[0][::-1]  # type: ignore[index]
    if len(last) < MIN_LENGTH or last.endswith("*") or _CODED_FIELD.search(typed):
        return
    if (field := _last_field(typed)) in CODED_FIELDS:
        return
    endings = [word for word in spelling.completions(last, MAX_WORDS + 1, field) if word != last]
    for word in endings[:MAX_WORDS]:
        query = typed.removesuffix(last).lstrip() + word
        yield Completion(CompletionKind.QUERY, query, Criteria(q=query).url())


def _last_field(typed: str) -> str:
    """Return the field in which the word being typed is sought, if any."""
    query = parsing.parse(typed)
    last = (t for t in sought(query.parts) if t.start + len(t.text) == len(query.text))
    return next((text.field for text in last), "")


def _people(words: Sequence[str]) -> Iterator[Completion]:
    if ids := _search("author", words, Sort.ADDED).ids()[:_SAMPLE]:
        named = Person.objects.filter(people.named_like(" ".join(words)), credits__citation__in=ids)
        busiest = named.annotate(works=Count("credits")).order_by("-works", "key")
        for person in _named(busiest[:_SAMPLE], words):
            path = person.get_absolute_url()
            yield Completion(CompletionKind.AUTHOR, person.name, path, person.note)


def _tags(words: Sequence[str]) -> Iterator[Completion]:
    if ids := list(_search("tag", words, Sort.ADDED).counts_within("tag"))[:_SAMPLE]:
        tags = Tag.objects.in_bulk(ids)
        for tag in _named([tags[pk] for pk in ids if pk in tags], words):
            yield Completion(CompletionKind.TAG, tag.name, tag.get_absolute_url())


def _named(candidates: Iterable[_Named], words: Sequence[str]) -> list[_Named]:
    """Return the first candidates of whose names one has every word."""
    terms = {Term(tuple(searchable(w).split()), is_prefix=w.endswith("*")) for w in words}
    matcher, found = Matcher(terms), list[_Named]()
    for each in candidates:
        known_as = _names_of(each)
        if any({term for *_, term in matcher.find_in_name(name)} == terms for name in known_as):
            found.append(each)
            if len(found) == MAX_OF_A_KIND:
                break
    return found


def _names_of(named: Person | Tag) -> list[str]:
    return [named.name, *named.other_names] if isinstance(named, Person) else [named.name]


def _works(words: Sequence[str]) -> Iterator[Completion]:
    for work in _search("title", words, Sort.BEST)[:MAX_OF_A_KIND]:
        facts = [*map(names.natural, people.creators(work.record)[1][:1]), str(work.year or "")]
        detail = " · ".join(filter(None, facts))
        yield Completion(CompletionKind.WORK, str(work), work.get_absolute_url(), detail)


def _search(field: str, words: Sequence[str], sort: Sort) -> Results:
    return search(Criteria(q=wording.in_field(field, words), sort=sort))
