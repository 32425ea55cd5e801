"""The owners' pages, and the licence of contributions."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.models import site_pages as models
from bibliography.site_pages import reading, services
from escrutinio import licences, markdown
from moderation import overwrites
from moderation.api.base import Endpoint, ForOwners
from moderation.models.tokens import Scope
from moderation.permissions import can_manage_site


class ReadVersionSerializer(serializers.Serializer):
    version = serializers.CharField(
        required=False,
        help_text="That of the text you read. If it has changed since, the answer is 409.",
    )


class _WordsSerializer(serializers.Serializer):
    title = serializers.CharField(max_length=models.MAX_TITLE)
    text = serializers.CharField(max_length=models.MAX_TEXT, help_text="In Markdown.")
    is_draft = serializers.BooleanField(default=False)


class PageTextEditSerializer(_WordsSerializer, ReadVersionSerializer):
    pass


class PageArrangementSerializer(serializers.Serializer):
    placement = serializers.ChoiceField(models.Placement.values, required=False)
    position = serializers.IntegerField(min_value=0, max_value=models.MAX_POSITION, required=False)
    is_published = serializers.BooleanField(required=False)


class NewPageSerializer(_WordsSerializer, PageArrangementSerializer):
    language = serializers.CharField()
    slug = serializers.CharField(required=False, help_text="By default, made from the title.")


class PageTextSerializer(_WordsSerializer):
    language = serializers.CharField()
    html = serializers.SerializerMethodField()
    version = serializers.SerializerMethodField()

    def get_html(self, version: models.PageVersion) -> str:
        return markdown.to_html(version.text)

    def get_version(self, version: models.PageVersion) -> str:
        return overwrites.version_of(version.texts)


class SitePageSerializer(serializers.Serializer):
    slug = serializers.CharField()
    placement = serializers.ChoiceField(models.Placement.values, source="row.placement")
    position = serializers.IntegerField(source="row.position")
    is_published = serializers.BooleanField(source="row.is_published")
    is_standard = serializers.BooleanField(help_text="Whether every site has it.")
    is_draft = serializers.BooleanField(help_text="Whether it is finished in no language.")
    texts = serializers.SerializerMethodField()

    @extend_schema_field(PageTextSerializer(many=True))
    def get_texts(self, page: reading.Page) -> object:
        return PageTextSerializer(list(page.texts.values()), many=True).data


class PageVersionSerializer(_WordsSerializer):
    id = serializers.IntegerField()
    language = serializers.CharField()
    author = serializers.CharField(source="author.username", allow_null=True)
    created_at = serializers.DateTimeField()


class LicenceSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="Its SPDX identifier.")
    name = serializers.CharField()
    url = serializers.URLField()
    explanation = serializers.CharField()


class LicencesSerializer(serializers.Serializer):
    chosen = LicenceSerializer(allow_null=True)
    offered = LicenceSerializer(many=True)


class _PageEndpoint(Endpoint):
    readers = None
    writers = can_manage_site
    scope = Scope.MANAGE
    serializer_class: Any = SitePageSerializer

    def page(self, slug: str) -> reading.Page:
        return reading.visible_or_404(self.request.user, slug)


@extend_schema(tags=["Pages"])
class Pages(_PageEndpoint):
    @extend_schema(operation_id="list_pages", responses=SitePageSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The site's own pages, in their order. Owners also get the unpublished ones."""
        return self.page_of(reading.visible_to(request.user))

    @extend_schema(
        operation_id="add_page", request=NewPageSerializer, responses={201: SitePageSerializer}
    )
    def post(self, request: Request) -> Response:
        """Add a page in one language."""
        return self.created(services.create(self.member, **self.body(NewPageSerializer)))


@extend_schema(tags=["Pages"])
class OnePage(_PageEndpoint):
    @extend_schema(operation_id="get_page")
    def get(self, request: Request, slug: str) -> Response:
        """One page, in every language that it has."""
        return self.answer(self.page(slug))

    @extend_schema(operation_id="arrange_page", request=PageArrangementSerializer)
    def patch(self, request: Request, slug: str) -> Response:
        """Move it, publish it or unpublish it."""
        page, given = self.page(slug), self.body(PageArrangementSerializer)
        return self.answer(services.arrange(self.member, page.slug, **given))

    @extend_schema(operation_id="remove_page")
    def delete(self, request: Request, slug: str) -> Response:
        """Delete it with its history. A standard page cannot be removed."""
        services.remove(self.member, self.page(slug).slug)
        return self.done()


@extend_schema(tags=["Pages"])
class PageText(_PageEndpoint):
    @extend_schema(operation_id="write_page", request=PageTextEditSerializer)
    def put(self, request: Request, slug: str, language: str) -> Response:
        """Save the page's text in one language."""
        page, given = self.page(slug), self.body(PageTextEditSerializer)
        return self.answer(services.write(self.member, page.slug, language, **given))

    @extend_schema(operation_id="remove_page_text", parameters=[ReadVersionSerializer])
    def delete(self, request: Request, slug: str, language: str) -> Response:
        """Take one language off the page. Its history stays."""
        page, given = self.page(slug), self.query(ReadVersionSerializer)
        services.remove_language(self.member, page.slug, language, **given)
        return self.done()


@extend_schema(tags=["Pages"])
class PageVersions(ForOwners):
    serializer_class = PageVersionSerializer

    @extend_schema(operation_id="list_page_versions", responses=PageVersionSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """The page's history, newest first. A version with no text removed its language."""
        return self.page_of(reading.history(reading.visible_or_404(request.user, slug)))


@extend_schema(tags=["Pages"])
class RestorePageVersion(_PageEndpoint):
    @extend_schema(
        operation_id="restore_page_version", request=None, parameters=[ReadVersionSerializer]
    )
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Save an earlier version's words again, as the newest."""
        earlier = get_object_or_404(models.PageVersion, page__slug=slug, pk=pk)
        given = self.query(ReadVersionSerializer)
        return self.answer(services.restore(self.member, earlier, **given))


@extend_schema(tags=["Pages"])
class Licences(Endpoint):
    readers = None
    serializer_class = LicencesSerializer

    @extend_schema(operation_id="get_licence")
    def get(self, request: Request) -> Response:
        """The licence of contributions, and those that the setting `licence` can name."""
        return self.answer({"chosen": licences.chosen(), "offered": licences.LICENCES.values()})
