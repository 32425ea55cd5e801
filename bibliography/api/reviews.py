"""Reviews, their replies and their versions."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import Resource
from bibliography.api.serializers import ContentSerializer, id_field
from bibliography.models.reviews import Review
from bibliography.reviews import markdown, services, threads, versions
from bibliography.translations import machine
from escrutinio.api.fields import LanguageField
from escrutinio.deprecation import keep_old_names
from escrutinio.switches import RATINGS
from moderation.models import State


class WaitingEditSerializer(serializers.Serializer):
    contribution = serializers.IntegerField(source="contribution_id")
    text = serializers.CharField()


class ReviewSerializer(ContentSerializer):
    citation = serializers.IntegerField(source="citation_id")
    parent = serializers.IntegerField(source="parent_id", allow_null=True)  # type: ignore[assignment]
    text = serializers.CharField(help_text="Markdown.")
    html = serializers.SerializerMethodField()
    score = serializers.FloatField(allow_null=True)
    waiting_edit = serializers.SerializerMethodField(help_text="Only its author sees it.")

    def to_representation(self, instance: Review) -> dict[str, object]:
        shown = super().to_representation(instance)
        return shown if RATINGS.is_on else shown | {"score": None}

    def get_html(self, review: Review) -> str:
        return markdown.to_html(review.text)

    @extend_schema_field(WaitingEditSerializer(allow_null=True))
    def get_waiting_edit(self, review: Review) -> object:
        reader = self.context["request"].user
        if services.can_revise(reader, review) and (
            waiting := versions.edits(review, State.PENDING)
        ):
            return WaitingEditSerializer(waiting[-1]).data
        return None


class ReviewTextSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=services.MAX_LENGTH, help_text="Markdown.")


class NewReviewSerializer(ReviewTextSerializer):
    parent = id_field(allow_null=True, default=None, help_text="The review that this answers.")  # type: ignore[assignment]


class PreviewSerializer(serializers.Serializer):
    html = serializers.CharField()


class ReviewVersionSerializer(serializers.Serializer):
    text = serializers.CharField()
    written_at = serializers.DateTimeField()


class TargetLanguageSerializer(serializers.Serializer):
    into = LanguageField()


class MachineTranslationSerializer(serializers.Serializer):
    language = serializers.CharField()
    text = serializers.CharField(help_text="Plain text.")
    service = serializers.CharField()


@extend_schema(tags=["WorkReviews"])
class WorkReviews(Resource):
    serializer_class = ReviewSerializer

    @extend_schema(operation_id="list_reviews", responses=ReviewSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The approved reviews and your own that wait: best first, each before its replies."""
        visitor, work = request.user, self.public_work(pk)
        return self.page_of(
            [place for place in threads.outline(visitor, work) if place.review],
            lambda places: [post.review for post in threads.load(visitor, work, places)],
        )

    @extend_schema(
        operation_id="write_review", request=NewReviewSerializer, responses={201: ReviewSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Review the work, or reply to one of its reviews."""
        citation, given = self.public_work(pk), self.body(NewReviewSerializer)
        parent = given["parent"] and services.visible_review_or_404(request.user, given["parent"])
        return self.created(services.write(self.member, citation, given["text"], parent=parent))


@extend_schema(tags=["WorkReviews"])
class Preview(Resource):
    serializer_class = PreviewSerializer

    @extend_schema(operation_id="preview_review", request=ReviewTextSerializer)
    def post(self, request: Request) -> Response:
        """How a text would look as a review. Nothing is contributed."""
        text = services.checked(**self.body(ReviewTextSerializer))
        return self.answer({"html": markdown.to_html(text)})


@extend_schema(tags=["WorkReviews"])
class OneReview(Resource):
    serializer_class = ReviewSerializer

    @extend_schema(operation_id="get_review")
    def get(self, request: Request, pk: int) -> Response:
        """A review or reply that you may see."""
        return self.answer(services.visible_review_or_404(request.user, pk))

    @extend_schema(operation_id="edit_review", request=ReviewTextSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Change your review. Approved text stays until the change is approved in its turn.

        Sending the approved text cancels a change that waits. To send a withdrawn review again,
        post its text as a new one.
        """
        services.revise(
            self.member,
            services.visible_review_or_404(request.user, pk),
            **self.body(ReviewTextSerializer),
        )
        return self.answer(services.visible_review_or_404(request.user, pk))


@extend_schema(tags=["WorkReviews"])
class ReviewVersions(Resource):
    serializer_class = ReviewVersionSerializer

    @extend_schema(
        operation_id="list_review_versions", responses=ReviewVersionSerializer(many=True)
    )
    def get(self, request: Request, pk: int) -> Response:
        """The versions of a review, oldest first. The last is the text in force."""
        return self.page_of(versions.history(services.visible_review_or_404(request.user, pk)))


@extend_schema(tags=["WorkReviews"])
class ReviewTranslation(Resource):
    asks_an_outside_service = True
    serializer_class = MachineTranslationSerializer

    @extend_schema(operation_id="machine_translate_review", request=TargetLanguageSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Translate a public review by machine, if the site has a service for that."""
        review = get_object_or_404(Review.objects.public(), pk=pk)
        language = self.body(TargetLanguageSerializer)["into"]
        return self.answer(machine.translate_review(review, language, reader=self.member))


keep_old_names(__name__, Reviews="WorkReviews")
