"""What editors say of an author: a preferred name, variants, a note and authority ids."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography import people
from bibliography.api.base import ModeratorsResource
from bibliography.api.bulk_edits import BulkEditSerializer
from bibliography.api.serializers import AuthorSerializer, text_version_field
from bibliography.merging.authors import namesakes_of
from bibliography.models import Person
from bibliography.models.people import NAME_LENGTH, NOTE_LENGTH
from bibliography.person_profiles import services
from bibliography.person_profiles.profiles import MAX_VARIANTS


def _text(help_text: str, max_length: int = NAME_LENGTH) -> serializers.CharField:
    return serializers.CharField(
        max_length=max_length, allow_blank=True, required=False, help_text=help_text
    )


class AuthorProfileEditSerializer(serializers.Serializer):
    preferred_name = _text("As `Family, Given`. If it is empty, the name follows the records.")
    variants = serializers.ListField(
        child=serializers.CharField(max_length=NAME_LENGTH),
        max_length=MAX_VARIANTS,
        required=False,
        help_text="Other forms of the name, which a search also finds.",
    )
    note = _text("What tells this author from namesakes.", NOTE_LENGTH)
    orcid = _text("The id, or its address.")
    viaf = _text("The id, or its address.")
    wikidata = _text("The id, or its address.")
    version = text_version_field()


class AuthorProfileSerializer(AuthorSerializer):
    variants = serializers.ListField(child=serializers.CharField(), source="variant_list")
    namesakes = serializers.SerializerMethodField(
        help_text="Those split from this one, or the reverse."
    )
    sharing_an_id = serializers.SerializerMethodField(help_text="Others with one of these ids.")
    version = serializers.SerializerMethodField()

    class Meta(AuthorSerializer.Meta):
        fields = [
            *AuthorSerializer.Meta.fields,
            *("preferred_name", "variants", "orcid", "viaf", "wikidata"),
            *("namesakes", "sharing_an_id", "version"),
        ]

    @extend_schema_field(AuthorSerializer(many=True))
    def get_namesakes(self, person: Person) -> object:
        return AuthorSerializer(namesakes_of(person), many=True, context=self.context).data

    @extend_schema_field(AuthorSerializer(many=True))
    def get_sharing_an_id(self, person: Person) -> object:
        others = dict.fromkeys(other for _id, other in services.sharing_ids(person))
        return AuthorSerializer(list(others), many=True, context=self.context).data

    def get_version(self, person: Person) -> str:
        return services.version_of(person)


@extend_schema(tags=["Authors"])
class AuthorProfile(ModeratorsResource):
    serializer_class = AuthorProfileSerializer

    @extend_schema(operation_id="get_author_profile")
    def get(self, request: Request, pk: int) -> Response:
        """An author's names, note and ids."""
        return self.answer(get_object_or_404(people.with_works(), pk=pk))

    @extend_schema(operation_id="edit_author_profile", request=AuthorProfileEditSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Change the fields that you send. No record changes."""
        person, given = get_object_or_404(Person, pk=pk), self.body(AuthorProfileEditSerializer)
        version = given.pop("version", None)
        if "variants" in given:
            given["variants"] = "\n".join(given["variants"])
        services.edit(self.member, person, given, version=version)
        return self.answer(person)


@extend_schema(tags=["Authors"])
class AuthorRespelling(ModeratorsResource):
    serializer_class = BulkEditSerializer

    @extend_schema(
        operation_id="respell_author", request=None, responses={201: BulkEditSerializer, 204: None}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Draft a bulk edit that spells the name one way, or answer 204 if none is needed."""
        draft = services.respell(self.member, get_object_or_404(Person, pk=pk))
        return self.created(draft) if draft else self.done()
