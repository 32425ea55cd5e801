"""Texts that the spam filter holds, and what moderators have taken down."""

from http import HTTPStatus

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.deprecation import keep_old_names
from moderation.api.deciding.base import ForModerators
from moderation.api.serializers import MemberSerializer
from moderation.models.spam import HeldText, Takedown
from moderation.spam import holding, wording

TAGS = ["held texts"]


class HeldTextSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    subject = serializers.CharField(help_text="What it is the text of, such as `profile`.")
    author = MemberSerializer()
    texts = serializers.DictField(child=serializers.CharField(), help_text="By field.")
    reasons = serializers.SerializerMethodField()
    held_at = serializers.DateTimeField()

    def get_reasons(self, held: HeldText) -> list[str]:
        return wording.explain(held.reasons)


class HeldTextDecisionSerializer(serializers.Serializer):
    release = serializers.BooleanField(help_text="True publishes it, and false discards it.")


class StandingTakedownSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    subject = serializers.CharField()
    name = serializers.CharField()
    moderator = MemberSerializer()
    reason = serializers.CharField()
    created_at = serializers.DateTimeField()


class HeldTexts(ForModerators):
    serializer_class = HeldTextSerializer

    @extend_schema("list_held_texts", responses=HeldTextSerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """Texts that nobody else sees until a moderator has read them."""
        return self.page_of(holding.waiting())


class Decision(ForModerators):
    @extend_schema(
        "decide_held_text", request=HeldTextDecisionSerializer, responses={204: None}, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Publish or discard a held text."""
        held = get_object_or_404(holding.waiting(), pk=pk)
        holding.decide(self.member, held, **self.body(HeldTextDecisionSerializer))
        return Response(status=HTTPStatus.NO_CONTENT)


class Takedowns(ForModerators):
    serializer_class = StandingTakedownSerializer

    @extend_schema("list_takedowns", responses=StandingTakedownSerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """What its owners cannot make visible, newest first."""
        return self.page_of(holding.takedowns())


class LiftTakedown(ForModerators):
    @extend_schema("lift_takedown", responses={204: None}, tags=TAGS)
    def delete(self, request: Request, pk: int) -> Response:
        """Lift a takedown, so that its owners can make it visible again."""
        holding.lift(self.member, get_object_or_404(Takedown, pk=pk))
        return Response(status=HTTPStatus.NO_CONTENT)


keep_old_names(__name__, Lift="LiftTakedown", Waiting="HeldTexts")
