"""Subjects as readers browse them: in order, with the counts of their public works."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from django.http import Http404

from bibliography import subject_tree
from bibliography.models import Subject
from bibliography.search.criteria import Criteria
from bibliography.search.folding import fold, fold_name
from bibliography.search.service import Results, search
from bibliography.subject_tree import MAX_SUBJECTS, Tree

_sort_key = lru_cache(maxsize=4 * MAX_SUBJECTS)(fold_name)
_folded = lru_cache(maxsize=MAX_SUBJECTS)(fold)


class Listed(NamedTuple):
    subject: Subject
    # With those of its narrower subjects, each once.
    works: int


class Branch(NamedTuple):
    """A subject with the first of its narrower ones."""

    subject: Subject
    works: int
    narrower: list[Listed]
    has_more: bool


def subject_or_404(pk: int) -> Subject:
    """Return the subject that an id stands for, through any merge."""
    if subject := subject_tree.current().find(pk):
        return subject
    raise Http404


def criteria_of(subject: Subject) -> Criteria:
    return Criteria().choosing("subject", [subject.pk])


def in_order(subjects: Iterable[Subject]) -> list[Subject]:
    """Sort siblings: those that were given a position, and then the rest by their labels."""
    return sorted(subjects, key=lambda s: (not s.position, s.position, _sort_key(s.label), s.pk))


def walk(tree: Tree, parent: int | None = None) -> Iterator[Subject]:
    """Yield every subject under one, or in the tree, in order and each before its narrower ones."""
    for subject in in_order(tree.children(parent)):
        yield subject
        yield from walk(tree, subject.pk)


def containing(tree: Tree, text: str) -> list[Subject]:
    """List the subjects that have each word of the text in some name, their own or a broader one's.

    One word at least must be in their own.
    """
    words = set(fold(text).split())

    def found_in(subject: Subject) -> set[str]:
        names = _folded(" ".join(subject.names))
        return {word for word in words if word in names}

    own = {pk: found for pk, subject in tree.standing.items() if (found := found_in(subject))}
    return [
        subject
        for subject in walk(tree)
        if subject.pk in own
        and words == set().union(*(own.get(each.pk, ()) for each in tree.path(subject.pk)))
    ]


def counts() -> dict[int, int]:
    """Count the works of every subject that has any."""
    return search(Criteria()).counts("subject")


def counted(
    subjects: Iterable[Subject], works: Mapping[int, int], *, with_empty: bool = False
) -> list[Listed]:
    return [Listed(s, works.get(s.pk, 0)) for s in subjects if with_empty or s.pk in works]


def fullest(listed: Sequence[Listed], limit: int) -> list[Listed]:
    """Keep the subjects that have most works, in the order given."""
    kept = {each.subject.pk for each in sorted(listed, key=lambda each: -each.works)[:limit]}
    return [each for each in listed if each.subject.pk in kept]


def branches(
    tree: Tree, listed: Iterable[Listed], works: Mapping[int, int], *, narrower: int
) -> list[Branch]:
    """Give each subject its fullest narrower ones, up to a number."""
    found = []
    for subject, count in listed:
        below = counted(in_order(tree.children(subject.pk)), works)
        found.append(Branch(subject, count, fullest(below, narrower), len(below) > narrower))
    return found


def overview(everything: Results, tree: Tree, *, broad: int, narrower: int) -> list[Branch]:
    """Return the fullest of the top subjects."""
    top = everything.counts_under("subject", None, broad)
    works = {pk: n for each in top for pk, n in everything.counts_under("subject", each).items()}
    listed = counted(in_order(tree.standing[pk] for pk in top if pk in tree.standing), top)
    return branches(tree, listed, works, narrower=narrower)


def tree_for(results: Results) -> Tree:
    """Return the tree, or with no query an empty one if none of the works has a subject."""
    return subject_tree.current() if results.counts_under("subject", None, 1) else Tree()


def with_works(results: Results, subjects: Sequence[Subject]) -> list[Listed]:
    """Count the works of a few subjects, and leave out those that have none."""
    paths = (results.counts_down_to("subject", subject.pk) for subject in subjects)
    return counted(subjects, {pk: n for path in paths for pk, n in path.items() if n})
