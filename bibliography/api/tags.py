"""Tags, and the tagging of works."""

from http import HTTPStatus

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import ModeratorsResource, Resource
from bibliography.api.serializers import ContentSerializer, TagSerializer, WordsSerializer, id_field
from bibliography.models import Tag, Tagging
from bibliography.models.tags import TAG_LENGTH
from bibliography.tags import curation, listing, services


class CountedTagSerializer(TagSerializer):
    work_count = serializers.IntegerField(source="works")

    class Meta(TagSerializer.Meta):
        fields = [*TagSerializer.Meta.fields, "work_count"]


class TaggingSerializer(ContentSerializer):
    name = serializers.CharField(help_text="As it was typed.")
    tag = TagSerializer(allow_null=True, help_text="Null until the tagging is approved.")


class AddedTaggingsSerializer(serializers.Serializer):
    taggings = TaggingSerializer(many=True)


class TagNamesSerializer(serializers.Serializer):
    names = serializers.ListField(
        child=serializers.CharField(max_length=TAG_LENGTH), max_length=services.MAX_TAGS_PER_WORK
    )


class TagNameSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=TAG_LENGTH)


class TagMergeSerializer(serializers.Serializer):
    into = id_field(help_text="The tag that stays.")


@extend_schema(tags=["Tags"])
class Tags(Resource):
    serializer_class = CountedTagSerializer

    @extend_schema(
        operation_id="list_tags",
        parameters=[WordsSerializer],
        responses=CountedTagSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """The tags of public works, commonest first. For those works, search with `tag`."""
        words = self.query(WordsSerializer)["q"]
        return self.page_of(listing.Counted(words or None))


@extend_schema(tags=["Tags"])
class OneTag(ModeratorsResource):
    serializer_class = CountedTagSerializer

    @extend_schema(operation_id="get_tag")
    def get(self, request: Request, pk: int) -> Response:
        """The tag, or the one it was merged into."""
        return self.answer(_in_use(pk))

    @extend_schema(operation_id="rename_tag", request=TagNameSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Rename it. The former name still leads to it."""
        _in_use(pk)
        curation.rename(self.member, Tag(pk=pk), self.body(TagNameSerializer)["name"])
        return self.answer(_in_use(pk))


@extend_schema(tags=["Tags"])
class TagMerge(ModeratorsResource):
    serializer_class = CountedTagSerializer

    @extend_schema(operation_id="merge_tag", request=TagMergeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Merge this tag into another, and answer with that one."""
        _in_use(pk)
        curation.merge(self.member, Tag(pk=pk), _in_use(self.body(TagMergeSerializer)["into"]))
        return self.answer(_in_use(pk))


@extend_schema(tags=["Tags"])
class Taggings(Resource):
    serializer_class = TaggingSerializer

    @extend_schema(operation_id="list_taggings", responses=TaggingSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The work's approved taggings, and your own that wait."""
        return self.page_of(listing.of_work(self.public_work(pk), request.user).taggings)

    @extend_schema(
        operation_id="tag_citation",
        request=TagNamesSerializer,
        responses={201: AddedTaggingsSerializer},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Give the work those of these tags that you have not yet given it."""
        made = services.add(self.member, self.public_work(pk), **self.body(TagNamesSerializer))
        stored = Tagging.objects.filter(pk__in=[tagging.pk for tagging in made]).order_by("pk")
        shown = self.get_serializer(stored.select_related("tag", "contribution__author"), many=True)
        return Response({"taggings": shown.data}, HTTPStatus.CREATED)


def _in_use(pk: int) -> Tag:
    asked = get_object_or_404(Tag, pk=pk)
    return get_object_or_404(listing.in_use(), pk=asked.merged_into_id or pk)
