"""Merging citations, and merging and splitting authors."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography import people
from bibliography.api.base import ModeratorsResource, Resource
from bibliography.api.serializers import AuthorSerializer, ContentSerializer, id_field
from bibliography.merging import authors, works
from bibliography.merging.forms import SplitForm
from bibliography.models import Citation, Person
from bibliography.models.merges import Merge
from bibliography.person_profiles import services as profiles
from moderation.api.serializers import MemberSerializer
from moderation.forms import clean_or_refuse
from moderation.permissions import can_contribute, can_moderate

MAX_SPLIT_WORKS = authors.MAX_SPLIT_WORKS


class MergeSerializer(ContentSerializer):
    kept = serializers.IntegerField(source="kept_id")
    duplicate = serializers.IntegerField(source="duplicate_id")
    fills_gaps = serializers.BooleanField()


class ContributorSerializer(serializers.Serializer):
    member = MemberSerializer(source="author", allow_null=True, help_text="Null for the editors.")
    submitted_at = serializers.DateTimeField()


class DuplicateSerializer(serializers.Serializer):
    duplicate = id_field(help_text="The one that goes.")


class NewMergeSerializer(DuplicateSerializer):
    fills_gaps = serializers.BooleanField(
        default=False, help_text="Take over the fields that only the duplicate has."
    )


class NewAuthorMergeSerializer(DuplicateSerializer):
    respell = serializers.BooleanField(
        default=False, help_text="Also draft a bulk edit that spells the name one way."
    )


class MergedAuthorSerializer(AuthorSerializer):
    warnings = serializers.SerializerMethodField(help_text="About ids that were set aside.")
    bulk_edit = serializers.SerializerMethodField(
        help_text="The id of any draft, for you to apply."
    )

    class Meta(AuthorSerializer.Meta):
        fields = [*AuthorSerializer.Meta.fields, "warnings", "bulk_edit"]

    def get_warnings(self, kept: Person) -> list[str]:
        return list(self.context["warnings"])

    def get_bulk_edit(self, kept: Person) -> int | None:
        return draft.pk if (draft := self.context["draft"]) else None


class SplitSerializer(serializers.Serializer):
    works = serializers.ListField(child=id_field(), max_length=MAX_SPLIT_WORKS)


@extend_schema(tags=["Duplicates"])
class Merges(Resource):
    serializer_class = MergeSerializer
    readers = can_contribute

    @extend_schema(operation_id="list_merges", responses=MergeSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The merges into this citation that are in force, the latest first."""
        kept = get_object_or_404(Citation, pk=pk) if can_moderate(self.member) else None
        merges = works.in_force(kept or self.public_work(pk))
        return self.page_of(merges.select_related("contribution__author"))

    @extend_schema(
        operation_id="merge_citations", request=NewMergeSerializer, responses={201: MergeSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Merge another record into this one. Unless you are a moderator, it waits for one."""
        if can_moderate(self.member):
            self.check_token_may_moderate()
        kept, given = self.public_work(pk), self.body(NewMergeSerializer)
        duplicate = self.public_work(given.pop("duplicate"))
        return self.created(works.propose(self.member, kept=kept, duplicate=duplicate, **given))


@extend_schema(tags=["Citations"])
class Contributors(Resource):
    serializer_class = ContributorSerializer

    @extend_schema(operation_id="list_contributors", responses=ContributorSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """Who contributed this work, or a record that was merged into it, the earliest first."""
        return self.page_of(works.contributions_to(self.public_work(pk)))


@extend_schema(tags=["Duplicates"])
class OneMerge(ModeratorsResource):
    serializer_class = MergeSerializer

    @extend_schema(operation_id="undo_merge")
    def delete(self, request: Request, pk: int) -> Response:
        """Undo a merge. What it moved goes back, and what was added since stays."""
        works.undo(self.member, get_object_or_404(Merge, pk=pk))
        return self.done()


@extend_schema(tags=["Authors"])
class AuthorMerges(ModeratorsResource):
    serializer_class = AuthorSerializer
    readers = can_moderate

    @extend_schema(operation_id="list_merged_authors", responses=AuthorSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The authors who were merged into this one, the latest first."""
        merges = authors.in_force(get_object_or_404(Person, pk=pk))
        return self.page_of([merge.duplicate for merge in merges])

    @extend_schema(
        operation_id="merge_authors",
        request=NewAuthorMergeSerializer,
        responses=MergedAuthorSerializer,
    )
    def post(self, request: Request, pk: int) -> Response:
        """Credit this author with another's works."""
        kept, given = get_object_or_404(Person, pk=pk), self.body(NewAuthorMergeSerializer)
        duplicate = get_object_or_404(Person, pk=given["duplicate"])
        warnings = authors.merge(self.member, kept=kept, duplicate=duplicate)
        draft = profiles.respell(self.member, kept) if given["respell"] else None
        context = self.get_serializer_context() | {"warnings": warnings, "draft": draft}
        return Response(MergedAuthorSerializer(kept, context=context).data)


@extend_schema(tags=["Authors"])
class OneAuthorMerge(ModeratorsResource):
    serializer_class = AuthorSerializer

    @extend_schema(operation_id="undo_author_merge")
    def delete(self, request: Request, pk: int, duplicate: int) -> Response:
        """Make the duplicate a separate author again."""
        merges = authors.in_force(get_object_or_404(Person, pk=pk))
        authors.undo(self.member, get_object_or_404(merges, duplicate__pk=duplicate).duplicate)
        return self.done()


@extend_schema(tags=["Authors"])
class Split(ModeratorsResource):
    serializer_class = AuthorSerializer

    @extend_schema(
        operation_id="split_author", request=SplitSerializer, responses={201: AuthorSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Give some of this author's works to a new namesake, and answer with them."""
        person = get_object_or_404(people.with_works(), pk=pk)
        chosen = clean_or_refuse(SplitForm(person, self.body(SplitSerializer)))["works"]
        return self.created(authors.split(self.member, person, [work.pk for work in chosen]))
