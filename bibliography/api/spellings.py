"""Clusters of likely spellings of journals, publishers, places, series and keywords."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import ModeratorsResource
from bibliography.api.bulk_edits import BulkEditSerializer
from bibliography.api.serializers import WordsSerializer
from bibliography.models import DismissedCluster
from bibliography.spellings import services
from bibliography.spellings.fields import MAX_LENGTH, Field
from moderation.permissions import can_moderate

_RETRY_SECONDS = 10


class SpelledFieldSerializer(serializers.Serializer):
    field = serializers.ChoiceField([each.value for each in Field], default=Field.CONTAINER.value)

    def validate_field(self, value: str) -> Field:
        return Field(value)


class SpellingQuerySerializer(SpelledFieldSerializer, WordsSerializer):
    pass


class SpellingSerializer(serializers.Serializer):
    text = serializers.CharField()
    count = serializers.IntegerField(help_text="How many public works have it.")


class SpellingClusterSerializer(serializers.Serializer):
    field = serializers.CharField()
    spellings = SpellingSerializer(many=True)
    suggested = serializers.CharField(help_text="The commonest that is written in full.")
    gain = serializers.IntegerField(help_text="How many works differ from the commonest.")


class DismissedClusterSerializer(SpelledFieldSerializer):
    id = serializers.IntegerField(read_only=True)
    spellings = serializers.ListField(
        child=serializers.CharField(max_length=MAX_LENGTH), max_length=services.MAX_SPELLINGS
    )


class UnificationSerializer(DismissedClusterSerializer):
    chosen = serializers.CharField(max_length=MAX_LENGTH, help_text="It may be a new spelling.")


@extend_schema(tags=["Spellings"])
class _SpellingsResource(ModeratorsResource):
    readers = can_moderate

    def listed(self, spellings: services.Spellings, rows: object) -> Response:
        """Answer with a page of rows, and say when to ask again if a job may yet add to them."""
        response = self.page_of(rows)
        if spellings.is_surveying:
            response["Retry-After"] = _RETRY_SECONDS
        return response


class AllSpellings(_SpellingsResource):
    serializer_class = SpellingSerializer

    @extend_schema(
        operation_id="list_spellings",
        parameters=[SpellingQuerySerializer],
        responses=SpellingSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """A field's spellings, the commonest first. `Retry-After` says that more may come."""
        given = self.query(SpellingQuerySerializer)
        spellings = services.Spellings(given["field"])
        return self.listed(spellings, spellings.matching(given["q"]))


class Clusters(_SpellingsResource):
    serializer_class = SpellingClusterSerializer

    @extend_schema(
        operation_id="list_spelling_clusters",
        parameters=[SpellingQuerySerializer],
        responses=SpellingClusterSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """Spellings that are probably one name. `Retry-After` says that more may come."""
        given = self.query(SpellingQuerySerializer)
        spellings = services.Spellings(given["field"])
        return self.listed(spellings, spellings.clusters(given["q"]))


class Unify(_SpellingsResource):
    serializer_class = BulkEditSerializer

    @extend_schema(
        operation_id="unify_spellings",
        request=UnificationSerializer,
        responses={201: BulkEditSerializer},
    )
    def post(self, request: Request) -> Response:
        """Draft a bulk edit that replaces these spellings. Nothing changes until it is applied."""
        given = self.body(UnificationSerializer)
        edit = services.unify(self.member, given["field"], given["spellings"], given["chosen"])
        return self.created(edit)


class Dismissals(_SpellingsResource):
    serializer_class = DismissedClusterSerializer

    @extend_schema(
        operation_id="list_dismissed_clusters",
        parameters=[SpelledFieldSerializer],
        responses=DismissedClusterSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """The clusters that were marked as not the same, the latest first."""
        return self.page_of(services.dismissed(self.query(SpelledFieldSerializer)["field"]))

    @extend_schema(operation_id="dismiss_cluster", responses={201: DismissedClusterSerializer})
    def post(self, request: Request) -> Response:
        """Mark spellings as not the same. They are listed again only if a new one joins them."""
        given = self.body(DismissedClusterSerializer)
        return self.created(services.dismiss(self.member, given["field"], given["spellings"]))


class OneDismissal(_SpellingsResource):
    serializer_class = DismissedClusterSerializer

    @extend_schema(operation_id="restore_cluster")
    def delete(self, request: Request, pk: int) -> Response:
        """Take the mark back."""
        services.restore(self.member, get_object_or_404(DismissedCluster, pk=pk))
        return self.done()
