"""Suggestions for a query that is being typed."""

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import Resource
from bibliography.completions.services import complete


class CompletionSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text="`query`, `author`, `tag` or `work`.")
    text = serializers.CharField(help_text="The whole query, a name or a title, as plain text.")
    detail = serializers.CharField(help_text="A work's first author and year, or a person's note.")
    path = serializers.CharField(help_text="Its page on this site.")


class CompletionsSerializer(serializers.Serializer):
    results = CompletionSerializer(many=True)


@extend_schema(tags=["Citations"])
class Completions(Resource):
    serializer_class = CompletionsSerializer

    @extend_schema(
        operation_id="complete_search",
        parameters=[OpenApiParameter("q", str, description="What has been typed so far.")],
    )
    def get(self, request: Request) -> Response:
        """Endings for the last word, then people, tags and works. All are public."""
        return self.answer({"results": complete(request.query_params.get("q", ""))})
