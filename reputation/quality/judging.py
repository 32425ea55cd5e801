"""Whose evaluations count towards a review's score, in words for those who give them."""

from collections.abc import Sequence

from django.db.models import Q
from django.utils.translation import gettext as _

from bibliography.models import Citation
from bibliography.models.ratings import Rating
from bibliography.models.reviews import Review
from bibliography.ratings.services import is_confirmed_author, of_own_work, rating_by
from escrutinio.switches import RATINGS
from moderation.evaluations.services import EffectNote, counted_evaluations
from moderation.models import Contribution, Member, State
from reputation import configuration


def effect_notes(member: Member, contributions: Sequence[Contribution]) -> dict[int, EffectNote]:
    """Say, for each review among the contributions, what the member's evaluation does to it."""
    if not RATINGS.is_on:
        return {}
    ids = [each.pk for each in contributions if each.kind == "review"]
    if not ids or not configuration.quality_backend().judges_must_rate:
        return {}
    reviews = Review.objects.filter(contribution__in=ids, parent=None).select_related("citation")
    works = {review.contribution_id: review.citation for review in reviews.defer("text")}
    notes = {work: _note(member, work) for work in set(works.values())}
    return {pk: notes[work] for pk, work in works.items()}


def count_unheard(review: Review) -> int:
    """Count the review's evaluations that are left out because their giver has not rated."""
    if not configuration.quality_backend().judges_must_rate:
        return 0
    ratings = Rating.objects.filter(citation=review.citation_id, contribution__state=State.APPROVED)
    raters = ratings.exclude(pk__in=of_own_work().values("pk")).values("member")
    unheard = Q(contribution=review.contribution_id) & ~Q(evaluator__in=raters)
    return counted_evaluations().filter(unheard).count()


def _note(member: Member, work: Citation) -> EffectNote:
    rating = rating_by(member, work)
    if is_confirmed_author(member, work):
        words = _(
            "As an author of this work, you cannot rate it, so your evaluation does not count "
            "towards this review’s score."
        )
    elif rating and rating.contribution.state == State.APPROVED:
        words = _(
            "You have rated this work, so your evaluation can count towards this review’s score."
        )
    elif rating and rating.contribution.is_pending:
        words = _(
            "Your evaluation can count towards this review’s score once your rating of the work "
            "is approved."
        )
    else:
        return EffectNote(
            _("Your evaluation counts towards this review’s score only if you also rate the work."),
            _(
                "Your evaluation does not count towards this review’s score until you rate "
                "the work."
            ),
        )
    return EffectNote(words, words)
