"""Reviews, and edits to them, in the ledger."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bibliography.changes import difference
from bibliography.models.reviews import Review, ReviewEdit
from bibliography.reviews import markdown, versions
from bibliography.work_kinds import FollowUpKind, Sentence, WorkKind
from escrutinio.switches import REVIEWS
from moderation import kinds, ledger
from moderation.evaluations.scales import FIVE_STEPS
from moderation.models import Contribution, State
from moderation.notifications.events import Event
from moderation.permissions import Visitor

REPLIED = Event("replied", _("%(actor)s replied to your review of %(subject)s."))


@kinds.register
class ReviewKind(FollowUpKind[Review]):
    name = "review"
    label = _("Review")
    template = "bibliography/reviews/_kind.html"
    earns_as = "review"
    hides_in_bulk = True
    evaluation_scale = FIVE_STEPS
    sentence_joins = ("review",)
    author_can_withdraw = True
    compared_fields = ("citation", "parent", "text")
    switch = REVIEWS
    model = Review

    def sentence(self, contribution: Contribution) -> Sentence:
        if contribution.review.parent_id:
            return Sentence(gettext("%(actor)s replied to a review of %(work)s."))
        return Sentence(gettext("%(actor)s reviewed %(work)s."))

    def summary(self, content: Review) -> str:
        # The work's title: a quotation would outlive an edit that removed it.
        return str(content.citation)

    def opening(self, content: Review) -> str:
        return markdown.to_plain(content.text)

    def detail(self, content: Review) -> str:
        return self.opening(content)

    def resend_url(self, content: Review) -> str:
        return reverse("edit_review", args=[content.pk])

    def text(self, content: Review) -> str:
        return content.text

    def url(self, content: Review) -> str:
        return content.get_absolute_url()

    def language(self, content: Review) -> str:
        return content.citation.language

    def publish(self, contents: Sequence[Review]) -> None:
        for review in contents:
            if review.parent and (addressee := review.parent.contribution.author):
                REPLIED.send(
                    [addressee],
                    actor=review.contribution.author,
                    subject=str(review.citation),
                    url=review.get_absolute_url(),
                    contribution=review.contribution,
                )

    def retract(self, contents: Sequence[Review]) -> None:
        """Withdraw the waiting edits of a withdrawn review.

        Pages ask the ledger what is public, so nothing else needs taking back.
        """
        for review in contents:
            contribution = review.contribution
            if contribution.state == State.WITHDRAWN and (author := contribution.author):
                for edit in versions.edits(review, State.PENDING):
                    ledger.withdraw(author, edit.contribution)

    def queryset(self) -> QuerySet[Review]:
        return Review.objects.select_related("citation", "parent__contribution__author")


@kinds.register
class ReviewEditKind(WorkKind[ReviewEdit]):
    name = "review-edit"
    label = _("Edit to a review")
    template = "bibliography/reviews/_edit_kind.html"
    earns_as = kinds.EARNS_NOTHING
    sentence_joins = ("target__review__citation",)
    author_can_withdraw = True
    compared_fields = ("review", "text")
    switch = REVIEWS
    model = ReviewEdit

    def sentence(self, contribution: Contribution) -> Sentence:
        return Sentence(gettext("%(actor)s revised what they wrote about %(work)s."))

    def summary(self, content: ReviewEdit) -> str:
        return str(content.review.citation)

    def opening(self, content: ReviewEdit) -> str:
        return markdown.to_plain(content.text)

    def detail(self, content: ReviewEdit) -> str:
        return self.opening(content)

    def resend_url(self, content: ReviewEdit) -> str:
        return reverse("edit_review", args=[content.review_id], query={"edit": content.pk})

    def text(self, content: ReviewEdit) -> str:
        return content.text

    def url(self, content: ReviewEdit) -> str:
        return content.review.get_absolute_url()

    def language(self, content: ReviewEdit) -> str:
        return content.review.citation.language

    def target_id(self, content: ReviewEdit) -> int:
        return content.review.contribution_id

    def gather(self, visitor: Visitor, contents: Sequence[ReviewEdit]) -> dict[int, dict[str, Any]]:
        """Mark the words that each edit removes and adds."""
        return {
            edit.pk: {"changes": difference(versions.text_before(edit), edit.text)}
            for edit in contents
        }

    def publish(self, contents: Sequence[ReviewEdit]) -> None:
        _show_latest_approved(contents)

    def retract(self, contents: Sequence[ReviewEdit]) -> None:
        _show_latest_approved(contents)

    def queryset(self) -> QuerySet[ReviewEdit]:
        edits = ReviewEdit.objects.select_related("review__citation")
        return edits.prefetch_related(versions.with_edits("review__edits"))


def _show_latest_approved(edits: Sequence[ReviewEdit]) -> None:
    held = Review.objects.select_for_update(no_key=True).prefetch_related(versions.with_edits())
    for review in held.filter(pk__in={edit.review_id for edit in edits}):
        review.text = versions.history(review)[-1].text
        review.save(update_fields=["text"])
