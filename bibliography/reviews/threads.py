"""A work's reviews in reading order, as one visitor may see them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, QuerySet, prefetch_related_objects

from bibliography.linked_rows import LinkedRows, may_have_rows
from bibliography.models import Citation
from bibliography.models.reviews import Review, ReviewEdit
from bibliography.reviews import versions
from escrutinio.deprecation import keep_old_names
from escrutinio.prepared import prepared
from escrutinio.switches import RATINGS
from moderation.models import State
from moderation.permissions import Visitor

MAX_INDENT = 3
PAGE_SIZE = 20


class ThreadPlace(NamedTuple):
    """Where a post stands, without its words. The fields are `Post`'s, with reviews as ids."""

    review: int | None
    indent: int
    answers: int | None = None


@dataclass(frozen=True)
class Post:
    # None holds the place of a review that is gone, above the replies that outlive it.
    review: Review | None
    indent: int
    is_own: bool = False
    # The visible review that this answers.
    answers: Review | None = None
    is_edited: bool = False
    waiting_edit: ReviewEdit | None = None


def posts(visitor: Visitor, citation: Citation) -> list[Post]:
    return load(visitor, citation, outline(visitor, citation))


def outline(visitor: Visitor, citation: Citation) -> list[ThreadPlace]:
    """Place a work's reviews in order: the best first, then the unscored, oldest first.

    Each is followed by its replies.
    """
    if not may_have_rows(citation, LinkedRows.REVIEWS):
        return []
    # The scores of those that show.
    shown: dict[int, float] = {}
    replies: dict[int | None, list[int]] = defaultdict(list)
    # A review's score rests on ratings.
    by_score = RATINGS.is_on
    # Newest first, so that a review's replies are known by the time it is reached.
    for pk, parent, score, state, author in _newest_first(citation.pk):
        is_public = state == State.APPROVED and citation.is_public
        if is_public or (state == State.PENDING and _is_own(visitor, author)):
            shown[pk] = score if by_score and score is not None else -1
        if pk in shown or pk in replies:
            replies[parent].append(pk)
    # The stack gives the last first.
    stack = [ThreadPlace(pk, 0) for pk in sorted(replies[None], key=lambda pk: shown.get(pk, -1))]
    found = []
    while stack:
        place = stack.pop()
        found.append(place if place.review in shown else ThreadPlace(None, place.indent))
        indent = min(place.indent + 1, MAX_INDENT)
        stack += [ThreadPlace(reply, indent, found[-1].review) for reply in replies[place.review]]
    return found


def page_of(
    places: Sequence[ThreadPlace], number: str | None, *, holding: str | None
) -> "Page[ThreadPlace]":
    """The numbered page or, without a number, the one that holds the review of this id."""
    at = next(
        (n for n, place in enumerate(places) if place.review and str(place.review) == holding), 0
    )
    return Paginator(places, PAGE_SIZE).get_page(number or at // PAGE_SIZE + 1)


def load(visitor: Visitor, citation: Citation, places: Sequence[ThreadPlace]) -> list[Post]:
    if not places:
        return []
    ids = {pk for place in places for pk in (place.review, place.answers) if pk}
    found: dict[int | None, Review] = {review.pk: review for review in _reviews(ids)}
    for review in found.values():
        review.citation = citation
    own = [each for each in found.values() if _is_own(visitor, each.contribution.author_id)]
    prefetch_related_objects(own, versions.with_edits())
    return [
        _post(visitor, found[review], indent, found.get(answers)) if review else Post(None, indent)
        for review, indent, answers in places
    ]


@prepared
def _newest_first(citation: int) -> QuerySet[Review, Any]:
    reviews = Review.objects.filter(citation=citation).order_by("-pk")
    return reviews.values_list(
        "pk", "parent", "score", "contribution__state", "contribution__author"
    )


@prepared
def _reviews(ids: Collection[int]) -> QuerySet[Review]:
    approved = ReviewEdit.objects.filter(review=OuterRef("pk"), contribution__state=State.APPROVED)
    reviews: QuerySet[Review] = Review.objects.filter(pk__in=ids)
    return reviews.select_related("contribution__author").annotate(is_edited=Exists(approved))


def _is_own(visitor: Visitor, author_id: int | None) -> bool:
    return visitor.is_authenticated and author_id == visitor.pk


def _post(visitor: Visitor, review: Review, indent: int, answers: Review | None) -> Post:
    is_own = _is_own(visitor, review.contribution.author_id)
    waiting = versions.edits(review, State.PENDING) if is_own else []
    is_edited = review.is_edited  # type: ignore[attr-defined]
    return Post(review, indent, is_own, answers, is_edited, waiting[-1] if waiting else None)


keep_old_names(__name__, Place="ThreadPlace")
