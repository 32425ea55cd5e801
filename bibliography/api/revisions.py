"""A citation's history, and suggested edits."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography import citations, history, mistakes
from bibliography.api.base import ModeratorsResource, Resource
from bibliography.api.serializers import (
    ChangeSerializer,
    CitationSerializer,
    ContentSerializer,
    NewRecordSerializer,
    RecordEditSerializer,
    RecordField,
    VersionedSerializer,
    id_field,
)
from bibliography.citations import visible_citation_or_404
from bibliography.merging.redirects import work_to_correct
from bibliography.models.revisions import Suggestion
from bibliography.revisions import suggestions
from escrutinio.deprecation import keep_old_names
from moderation.api.serializers import MemberSerializer
from moderation.models.ledger import REASON_LENGTH
from moderation.permissions import visible_to
from moderation.queue.viewer import QueueViewer


class CitationVersionSerializer(serializers.Serializer):
    """One version of a citation's record.

    Who and why are null where they belong to a step that you may not see.
    """

    version = serializers.IntegerField(source="revision.version")
    created_at = serializers.DateTimeField(source="revision.created_at")
    csl = RecordField(source="revision.record")
    change = ChangeSerializer(allow_null=True)
    cause = serializers.CharField(allow_null=True)
    restores = serializers.IntegerField(allow_null=True)
    bulk_edit = serializers.IntegerField(source="bulk_edit_id", allow_null=True)
    reason = serializers.CharField(allow_null=True)
    author = MemberSerializer(allow_null=True)


class SuggestionSerializer(ContentSerializer, ChangeSerializer):
    citation = serializers.IntegerField(source="citation_id")
    version = serializers.IntegerField()
    note = serializers.CharField()
    is_amended = serializers.BooleanField()


class NewSuggestionSerializer(NewRecordSerializer):
    version = id_field(help_text="The version that `csl` corrects.")
    note = serializers.CharField(max_length=REASON_LENGTH)
    replaces = id_field(
        allow_null=True,
        default=None,
        help_text="A suggestion of yours on this work. If it still waits, it is withdrawn.",
    )


@extend_schema(tags=["Edits"])
class CitationHistory(Resource):
    serializer_class = CitationVersionSerializer

    @extend_schema(
        operation_id="list_citation_versions", responses=CitationVersionSerializer(many=True)
    )
    def get(self, request: Request, pk: int) -> Response:
        """The versions that you may read, newest first."""
        citation = visible_citation_or_404(request.user, pk)
        is_blind = QueueViewer(request.user).hides_author_of(citation.contribution)
        entries = history.entries(request.user, citation)
        return self.page_of([_as_shown(entry, is_blind=is_blind) for entry in entries])


@extend_schema(tags=["Edits"])
class Revert(ModeratorsResource):
    serializer_class = CitationSerializer

    @extend_schema(operation_id="revert_citation", request=VersionedSerializer)
    def post(self, request: Request, pk: int, to: int) -> Response:
        """Bring an earlier version back as a new one."""
        citation, given = visible_citation_or_404(request.user, pk), self.body(VersionedSerializer)
        return self.answer(citations.revert(self.member, citation, to, **given))


@extend_schema(tags=["Edits"])
class Suggestions(Resource):
    serializer_class = SuggestionSerializer

    @extend_schema(
        operation_id="suggest_edit",
        request=NewSuggestionSerializer,
        responses={201: SuggestionSerializer},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Suggest a correction, by sending the whole record as it should read."""
        citation, given = work_to_correct(pk), self.body(NewSuggestionSerializer)
        mistakes.check_dates(given["csl"], citation.record)
        if given["replaces"]:
            given["replaces"] = suggestions.own_suggestion_or_404(self.member, given["replaces"])
        return self.created(suggestions.suggest(self.member, citation, given.pop("csl"), **given))


@extend_schema(tags=["Edits"])
class OneSuggestion(ModeratorsResource):
    serializer_class = SuggestionSerializer

    @extend_schema(operation_id="get_suggestion")
    def get(self, request: Request, pk: int) -> Response:
        """A suggested edit that you may see."""
        return self.answer(self._suggestion(pk))

    @extend_schema(operation_id="amend_and_accept_suggestion", request=RecordEditSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Accept it as amended: `csl` is the whole record, made from the citation's `version`."""
        suggestion, given = self._suggestion(pk), self.body(RecordEditSerializer)
        mistakes.check_dates(given["csl"], suggestion.citation.record)
        suggestions.amend_and_accept(self.member, suggestion, given.pop("csl"), **given)
        return self.answer(self._suggestion(pk))

    def _suggestion(self, pk: int) -> Suggestion:
        return get_object_or_404(Suggestion, visible_to(self.request.user, "contribution__"), pk=pk)


def _as_shown(entry: history.HistoryEntry, *, is_blind: bool) -> dict[str, object]:
    shown: dict[str, object] = {"revision": entry.revision, "change": entry.change}
    for name in ("cause", "restores", "bulk_edit_id", "reason", "author"):
        shown[name] = getattr(entry.revision, name) if entry.is_explained else None
    if is_blind and entry.is_by_contributor:
        shown["author"] = None
    return shown


keep_old_names(__name__, History="CitationHistory")
