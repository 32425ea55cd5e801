"""Authors who are probably one person."""

from http import HTTPStatus

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import ModeratorsResource
from bibliography.api.serializers import AuthorSerializer
from bibliography.likely_people import pairs, tasks
from bibliography.models.likely_people import NameLikeness, PersonPair
from moderation.permissions import can_moderate


class CareerSerializer(serializers.Serializer):
    work_count = serializers.IntegerField()
    first_year = serializers.IntegerField(allow_null=True)
    last_year = serializers.IntegerField(allow_null=True)


class SharedSubjectSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField(source="label")


class LikelyPeopleSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="pair.pk")
    first = AuthorSerializer(source="pair.first")
    second = AuthorSerializer(source="pair.second")
    score = serializers.IntegerField(source="pair.score", help_text="Higher is likelier.")
    likeness = serializers.ChoiceField(NameLikeness.values, source="pair.likeness")
    first_career = CareerSerializer()
    second_career = CareerSerializer()
    coauthors = AuthorSerializer(many=True, help_text="Up to five that they share.")
    subjects = SharedSubjectSerializer(many=True)
    keywords = serializers.ListField(child=serializers.CharField())
    journals = serializers.ListField(child=serializers.CharField())
    rivals = serializers.IntegerField(
        source="pair.rivals", help_text="How many other authors the shorter name fits."
    )
    are_far_apart = serializers.BooleanField(source="evidence.are_far_apart", help_text="In years.")
    are_named_together = serializers.BooleanField(source="evidence.are_named_together")


@extend_schema(tags=["Authors"])
class Pairs(ModeratorsResource):
    serializer_class = LikelyPeopleSerializer
    readers = can_moderate

    @extend_schema(operation_id="list_likely_people", responses=LikelyPeopleSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The pairs of authors that the last scan found, the likeliest first."""
        return self.page_of(pairs.waiting(), pairs.explain)


@extend_schema(tags=["Authors"])
class DismissedPairs(ModeratorsResource):
    serializer_class = LikelyPeopleSerializer
    readers = can_moderate

    @extend_schema(
        operation_id="list_dismissed_people", responses=LikelyPeopleSerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        """The pairs that were marked as different people, the latest first."""
        return self.page_of(pairs.dismissed(), pairs.explain)


@extend_schema(tags=["Authors"])
class Dismissal(ModeratorsResource):
    @extend_schema(operation_id="dismiss_likely_people", request=None, responses={204: None})
    def put(self, request: Request, pk: int) -> Response:
        """Mark the two as different people. No scan lists them again."""
        pairs.dismiss(self.member, get_object_or_404(PersonPair, pk=pk))
        return self.done()

    @extend_schema(operation_id="restore_likely_people", responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Take that back."""
        pairs.restore(self.member, get_object_or_404(PersonPair, pk=pk))
        return self.done()


@extend_schema(tags=["Authors"])
class Scan(ModeratorsResource):
    @extend_schema(operation_id="scan_for_likely_people", request=None, responses={202: None})
    def post(self, request: Request) -> Response:
        """Start a scan of all the authors, in the background."""
        tasks.request_scan()
        return Response(status=HTTPStatus.ACCEPTED)
