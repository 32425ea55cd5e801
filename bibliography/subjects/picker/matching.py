"""Choosing the few subjects that best match what is typed."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from bibliography.models import Subject
from bibliography.search.folding import fold
from bibliography.subject_tree import Tree
from bibliography.subjects import listing, paths

MAX_MATCHES = 12


@dataclass(frozen=True)
class Found:
    subjects: list[Subject]
    has_more: bool = False


def find(tree: Tree, text: str) -> Found:
    """Find subjects: whole names first, then those whose words begin so, and the shortest first."""
    if not (typed := fold(text)):
        return Found([])

    def rank(subject: Subject) -> tuple[bool, int, int]:
        path = tree.path(subject.pk)
        names = [[fold(name) for name in each.names] for each in path]
        words = f" {' '.join(name for some in names for name in some)}"
        inside_words = sum(f" {word}" not in words for word in typed.split())
        return typed not in names[-1], inside_words, len(tree.full_label(subject.pk))

    found = sorted(listing.containing(tree, text), key=rank)
    return Found(found[:MAX_MATCHES], len(found) > MAX_MATCHES)


def offer(tree: Tree, typed: str) -> dict[str, Any]:
    """Gather what the picker's templates show for the typed words."""
    found = find(tree, query := paths.tidy(typed))
    return {"query": query, "found": found, "choices": as_choices(tree, found.subjects)}


def as_choices(tree: Tree, subjects: Iterable[Subject]) -> list[dict[str, Any]]:
    return [{"subject": each, "label": tree.full_label(each.pk)} for each in subjects]
