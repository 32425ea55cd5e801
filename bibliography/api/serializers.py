"""The shapes that several resources share."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from bibliography import mistakes
from bibliography.formats import Record, name_lists, records
from bibliography.models import Citation, Person, Tag
from escrutinio.switches import RATINGS
from moderation.api.serializers import MemberSerializer
from moderation.models import Content, Role
from moderation.models.ledger import REASON_LENGTH

MAX_ID = 2**63 - 1


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=MAX_ID, **options)


def optional_text(max_length: int = REASON_LENGTH) -> serializers.CharField:
    return serializers.CharField(max_length=max_length, allow_blank=True, default="")


def text_version_field() -> serializers.CharField:
    words = "The `version` you read. If the text has changed since, the answer is 409."
    return serializers.CharField(max_length=64, required=False, help_text=words)


def roles_field() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.ChoiceField(Role.choices),
        default=list,
        help_text="Only what was contributed in one of these roles.",
    )


@extend_schema_field(OpenApiTypes.OBJECT)
class RecordField(serializers.Field):
    """One CSL-JSON item."""

    def to_representation(self, value: Record) -> Record:
        return value

    def to_internal_value(self, data: Any) -> Record:
        try:
            return records.clean(_with_names_divided(data))
        except records.RecordError as error:
            raise serializers.ValidationError(str(error)) from error


def _with_names_divided(data: Any) -> Any:
    """Divide each name that was sent as text into the names that it holds."""
    if not isinstance(data, dict):
        return data
    divided = {}
    for role in data.keys() & records.NAME_FIELDS:
        given = data[role] if isinstance(data[role], list) else [data[role]]
        if data[role] is not None and len(given) <= records.MAX_ITEMS:
            divided[role] = [name for each in given for name in _names_in(each)]
    return data | divided


def _names_in(given: Any) -> list[Any]:
    if not isinstance(given, str) or len(given) > records.MAX_NAME_PART:
        return [given]
    if problem := mistakes.name_problem(given):
        raise serializers.ValidationError(problem)
    return name_lists.divide(given)


class WorkSerializer(serializers.ModelSerializer):
    """A citation in brief."""

    url = serializers.HyperlinkedIdentityField(view_name="citation")
    title = serializers.CharField(source="__str__", read_only=True)

    class Meta:
        model = Citation
        fields = ["id", "url", "title", "year"]


class CitationSerializer(WorkSerializer):
    csl = serializers.SerializerMethodField()
    contribution = serializers.IntegerField(source="contribution_id")

    class Meta:
        model = Citation
        fields = [
            *WorkSerializer.Meta.fields,
            *("type", "language", "csl", "version", "is_public", "contribution"),
            *("score", "rating_count"),
        ]

    def to_representation(self, instance: Citation) -> dict[str, Any]:
        shown = super().to_representation(instance)
        return shown if RATINGS.is_on else shown | {"score": None, "rating_count": 0}

    def get_csl(self, citation: Citation) -> Record:
        # CSL processors require an id, and citation keys are not unique.
        return {"id": str(citation.pk), **citation.record}


class AuthorSerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField(view_name="author")

    class Meta:
        model = Person
        fields = ["id", "url", "name", "sort_name", "note"]


class TagSerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField(view_name="tag")

    class Meta:
        model = Tag
        fields = ["id", "url", "name"]


class ContentSerializer(serializers.Serializer):
    """What a member contributed. Evaluate, report or withdraw it through its `contribution`."""

    id = serializers.IntegerField()
    contribution = serializers.IntegerField(source="contribution_id")
    state = serializers.CharField(source="contribution.state")
    submitted_at = serializers.DateTimeField(source="contribution.submitted_at")
    contributor = serializers.SerializerMethodField()

    @extend_schema_field(MemberSerializer(allow_null=True))
    def get_contributor(self, content: Content) -> object:
        author = content.contribution.author
        if author is None or self.context["viewer"].hides_author_of(content.contribution):
            return None
        return MemberSerializer(author, context=self.context).data


class ChangeSerializer(serializers.Serializer):
    """The CSL fields that differ, on either side. Null stands for an absent field."""

    before = RecordField()
    after = RecordField()


class NewRecordSerializer(serializers.Serializer):
    csl = RecordField()


class VersionedSerializer(serializers.Serializer):
    version = id_field(help_text="The version you read. A later one that conflicts gives 409.")
    reason = optional_text()


class RecordEditSerializer(NewRecordSerializer, VersionedSerializer):
    pass


class WordsSerializer(serializers.Serializer):
    q = optional_text(200)
