"""The works that need mending, and the languages detected for those that state none."""

from django.http import Http404
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import ModeratorsResource, Resource
from bibliography.api.bulk_edits import BulkEditSerializer
from bibliography.api.serializers import CitationSerializer
from bibliography.models import Citation
from bibliography.worklists import languages, lists, tasks
from moderation.permissions import can_moderate

_MAX_ID = 2**63 - 1


class WorklistSerializer(serializers.Serializer):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField()
    where = serializers.CharField(
        source="criteria.query_string",
        help_text="The query string that finds these works, in a search or a bulk edit.",
    )


class WorkToMendSerializer(serializers.Serializer):
    citation = CitationSerializer()
    problems = serializers.ListField(child=serializers.CharField())


class LanguageGroupSerializer(serializers.Serializer):
    code = serializers.CharField()
    offered = serializers.IntegerField()
    left_out = serializers.IntegerField()


class DetectedLanguagesSerializer(serializers.Serializer):
    waiting = serializers.IntegerField(help_text="The works that a job has yet to read.")
    languages = LanguageGroupSerializer(many=True)


class DetectedWorkSerializer(serializers.Serializer):
    citation = CitationSerializer(source="*")
    is_left_out = serializers.SerializerMethodField()

    def get_is_left_out(self, work: Citation) -> bool:
        return work.declined_language == work.detected_language


def _ids() -> serializers.ListField:
    child = serializers.IntegerField(min_value=1, max_value=_MAX_ID)
    return serializers.ListField(child=child, max_length=languages.MAX_AT_ONCE, default=list)


class LeftOutWorksSerializer(serializers.Serializer):
    leave_out = _ids()
    take_back = _ids()


class LanguagesToFillSerializer(serializers.Serializer):
    languages = serializers.ListField(child=serializers.SlugField(max_length=8), max_length=200)


# Which works are dated in the future depends on the clock.
@method_decorator(never_cache, name="dispatch")
@extend_schema(tags=["Worklists"])
class Worklists(Resource):
    serializer_class = WorklistSerializer

    @extend_schema(operation_id="list_worklists", responses=WorklistSerializer(many=True))
    def get(self, request: Request) -> Response:
        """How many public works have each gap or fault."""
        return self.page_of(lists.every())


@method_decorator(never_cache, name="dispatch")
@extend_schema(tags=["Worklists"])
class OneWorklist(Resource):
    serializer_class = WorkToMendSerializer

    @extend_schema(operation_id="list_works_to_mend", responses=WorkToMendSerializer(many=True))
    def get(self, request: Request, name: str) -> Response:
        """The works on a list, with what is wrong with each."""
        if not (found := lists.named(name)):
            raise Http404
        return self.page_of(
            found.works(),
            lambda works: [{"citation": w, "problems": found.problems(w.record)} for w in works],
        )


@extend_schema(tags=["Worklists"])
class DetectedLanguages(ModeratorsResource):
    serializer_class = DetectedLanguagesSerializer
    readers = can_moderate

    @extend_schema(operation_id="get_detected_languages")
    def get(self, request: Request) -> Response:
        """The languages detected so far. Asking has new and edited works read in the background."""
        return self.answer({"waiting": tasks.request_detection(), "languages": languages.groups()})


@extend_schema(tags=["Worklists"])
class DetectedWorks(ModeratorsResource):
    serializer_class = DetectedWorkSerializer
    readers = can_moderate

    @extend_schema(operation_id="list_detected_works", responses=DetectedWorkSerializer(many=True))
    def get(self, request: Request, code: str) -> Response:
        """The works that state no language, and seem to be in this one."""
        return self.page_of(languages.works_in(code))

    @extend_schema(
        operation_id="leave_out_detected_works",
        request=LeftOutWorksSerializer,
        responses={204: None},
    )
    def patch(self, request: Request, code: str) -> Response:
        """Stop offering the language for some of them, or offer it again."""
        languages.choose(self.member, code, **self.body(LeftOutWorksSerializer))
        return self.done()


@extend_schema(tags=["Worklists"])
class FillLanguages(ModeratorsResource):
    serializer_class = BulkEditSerializer

    @extend_schema(
        operation_id="fill_languages",
        request=LanguagesToFillSerializer,
        responses={201: BulkEditSerializer},
    )
    def post(self, request: Request) -> Response:
        """Draft the bulk edit that stores these languages. No work changes until it is applied."""
        chosen = self.body(LanguagesToFillSerializer)["languages"]
        return self.created(languages.prepare(self.member, chosen))
