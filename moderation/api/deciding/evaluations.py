from http import HTTPStatus

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.deprecation import keep_old_names
from moderation.api.base import Endpoint
from moderation.evaluations import services
from moderation.models import Contribution

TAGS = ["evaluations"]


class EvaluationSerializer(serializers.Serializer):
    value = serializers.FloatField(min_value=-1, max_value=1, help_text="One of the steps' values.")


class EvaluationStepSerializer(serializers.Serializer):
    value = serializers.FloatField()
    name = serializers.CharField(source="label")
    count = serializers.IntegerField()
    is_chosen = serializers.BooleanField(help_text="Whether it is your evaluation.")


class EvaluationSummarySerializer(serializers.Serializer):
    count = serializers.IntegerField()
    steps = EvaluationStepSerializer(many=True)
    can_evaluate = serializers.BooleanField()
    note = serializers.CharField(
        help_text="Whether yours counts towards a review's score, or empty."
    )


class OwnEvaluation(Endpoint):
    readers = None
    serializer_class = EvaluationSummarySerializer

    @extend_schema("get_evaluations", tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """How useful members find a public contribution."""
        return self._summary(self.visible(pk))

    @extend_schema("evaluate_contribution", request=EvaluationSerializer, tags=TAGS)
    def put(self, request: Request, pk: int) -> Response:
        """Give or change your evaluation."""
        contribution = self.visible(pk)
        services.evaluate(self.member, contribution, **self.body(EvaluationSerializer))
        return self._summary(contribution)

    @extend_schema("remove_evaluation", tags=TAGS)
    def delete(self, request: Request, pk: int) -> Response:
        """Take back your evaluation."""
        services.evaluate(self.member, self.visible(pk), None)
        return Response(status=HTTPStatus.NO_CONTENT)

    def _summary(self, contribution: Contribution) -> Response:
        summary = services.summary(self.request.user, contribution)
        if summary is None:
            raise NotFound
        return self.answer(summary)


keep_old_names(__name__, Evaluation="OwnEvaluation")
