"""The scores of works, reviews, reviewers and authors, each with its explanation."""

from functools import partial

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.models import Citation
from bibliography.models.reviews import Review
from bibliography.ratings.services import offered_dimensions
from moderation.api.base import Endpoint
from moderation.api.deciding.base import id_field
from reputation import rankings
from reputation.api import lines
from reputation.breakdown import Breakdown, wording_templates
from reputation.engine.evidence import OVERALL
from reputation.models import Assessment, Scored
from reputation.quality import explanations


class ScoreQuerySerializer(lines.LinesPageSerializer):
    dimension = id_field(required=False, help_text="A rating dimension, instead of the whole.")


class ScoreShareSerializer(lines.LineSerializer):
    citation = serializers.IntegerField(allow_null=True, help_text="The work that it stems from.")
    stars = serializers.FloatField(help_text="What it adds, in stars.")


class ScoredDimensionSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class ExplainedScoreSerializer(lines.BreakdownSerializer):
    score = serializers.FloatField(allow_null=True, help_text="From 0 to 100. Null if unknown.")
    stars = serializers.FloatField(allow_null=True, help_text="The score as pages show it, 1 to 5.")
    low = serializers.FloatField(allow_null=True, help_text="The 90% interval's lower end.")
    high = serializers.FloatField(allow_null=True, help_text="The 90% interval's upper end.")
    dimensions = ScoredDimensionSerializer(many=True, help_text="Those it is also scored on.")
    results = ScoreShareSerializer(many=True)


scoring = partial(extend_schema, parameters=[ScoreQuerySerializer], tags=["scores"])


class Score(Endpoint):
    readers = None
    serializer_class = ExplainedScoreSerializer

    def explain(self, scored: Scored, subject: int) -> Response:
        query, offered = self.query(ScoreQuerySerializer), offered_dimensions()
        chosen = query.get("dimension", OVERALL)
        if chosen not in {OVERALL, *(each.pk for each in offered)}:
            raise NotFound
        by_dimension = explanations.assessments_by_dimension(scored, subject)
        assessment = by_dimension.get(chosen, Assessment())
        is_known = assessment.value is not None
        points = explanations.of(assessment, str(query["page"])) if is_known else Breakdown(None)
        backend = points.scoreboard.quality_backend if points.scoreboard else ""
        templates = wording_templates(backend, "_share.html")
        answer = {
            "score": assessment.value,
            "stars": explanations.in_stars(assessment, points).total if is_known else None,
            "low": assessment.low if is_known else None,
            "high": assessment.high if is_known else None,
            "dimensions": [each for each in offered if each.pk in by_dimension],
            "results": [
                lines.explained(line, templates, points=points, scored=scored.value)
                | {"citation": line.work.pk if line.work else None, "stars": line.stars}
                for line in points.lines
            ],
        }
        return self.answer(answer | lines.totals(self.request, points, query["page"]))


class OfWork(Score):
    @scoring("explain_work_score")
    def get(self, request: Request, pk: int) -> Response:
        """A work's score, and the shares that add up to it."""
        work = get_object_or_404(Citation.objects.public(), pk=pk)
        return self.explain(Scored.WORK, work.contribution_id)


class OfReview(Score):
    @scoring("explain_review_score")
    def get(self, request: Request, pk: int) -> Response:
        """A review's score, and the shares that add up to it."""
        review = get_object_or_404(Review.objects.public(), pk=pk, parent=None)
        return self.explain(Scored.REVIEW, review.contribution_id)


class OfReviewer(Score):
    @scoring("explain_reviewer_score")
    def get(self, request: Request, username: str) -> Response:
        """How well a member's ratings and reviews hold up."""
        member = get_object_or_404(rankings.ranked_members(), username=username)
        return self.explain(Scored.REVIEWER, member.pk)


class OfAuthor(Score):
    @scoring("explain_author_score")
    def get(self, request: Request, username: str) -> Response:
        """How a member's own works are rated."""
        member = get_object_or_404(rankings.ranked_members(), username=username)
        return self.explain(Scored.AUTHOR, member.pk)
