"""The site's name, images, colour, texts, featured subjects and editors."""

from base64 import b64decode
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography import subject_tree
from bibliography.api.base import Resource
from bibliography.identity import colours, editors, services
from bibliography.identity.appearance import Appearance
from bibliography.models import Editor
from escrutinio.api.media import JSONParser
from escrutinio.environment import MAX_FEATURED_SUBJECTS
from escrutinio.models import SiteProfile
from escrutinio.site_settings import site_settings
from moderation.models.tokens import Scope
from moderation.permissions import can_manage_site
from moderation.site import settings

_PLAIN_SETTINGS = ("accent", "contact", "logo_has_name", "introduction", "footer")
_IMAGE_HELP = "PNG, JPEG, GIF, WebP or ICO, up to 5 MB."
_TEXTS_HELP = "Markdown, by language code."


class IdentityChangeSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=80)
    description = serializers.CharField(max_length=600, allow_blank=True)
    contact = serializers.CharField(allow_blank=True, help_text="An email or web address.")
    accent = serializers.CharField(allow_blank=True, help_text="`#rrggbb`, or empty for our own.")
    logo_has_name = serializers.BooleanField()
    introduction = serializers.DictField(child=serializers.CharField(), help_text=_TEXTS_HELP)
    footer = serializers.DictField(child=serializers.CharField(), help_text=_TEXTS_HELP)
    featured_subjects = serializers.ListField(
        child=serializers.IntegerField(), max_length=MAX_FEATURED_SUBJECTS
    )


class IdentitySerializer(IdentityChangeSerializer):
    light_accent = serializers.CharField(allow_null=True, help_text="As made readable.")
    dark_accent = serializers.CharField(allow_null=True)
    logo = serializers.URLField(allow_null=True)
    favicon = serializers.URLField()


class SiteImageSerializer(serializers.Serializer):
    file = serializers.FileField(help_text=_IMAGE_HELP)


class EncodedSiteImageSerializer(serializers.Serializer):
    file = serializers.CharField(help_text=f"{_IMAGE_HELP} In Base64.")

    def validate_file(self, text: str) -> ContentFile:
        try:
            return ContentFile(b64decode(text))
        except ValueError:
            raise serializers.ValidationError(_("This is not Base64.")) from None


class EditorEntrySerializer(serializers.ModelSerializer):
    username = serializers.CharField(max_length=150, default="", allow_blank=True)
    position = serializers.IntegerField(
        min_value=1, max_value=1000, required=False, write_only=True, help_text="From 1."
    )

    class Meta:
        model = Editor
        fields = ("id", "name", "role", "affiliation", "username", "position")

    def to_representation(self, editor: Editor) -> dict[str, Any]:
        username = editor.member.username if editor.member else ""
        return super().to_representation(editor) | {"username": username}


class _OwnersResource(Resource):
    writers = can_manage_site
    scope = Scope.MANAGE


class _IdentityResource(_OwnersResource):
    serializer_class = IdentitySerializer

    def identity(self) -> Response:
        profile, shown = SiteProfile.current(), Appearance()
        palette = colours.palette(site_settings.accent) if site_settings.accent else None
        featured = services.featured_subjects(subject_tree.current())
        return self.answer(
            {
                "name": profile.name,
                "description": profile.description,
                **{name: getattr(site_settings, name) for name in _PLAIN_SETTINGS},
                "featured_subjects": [subject.pk for subject in featured],
                "light_accent": palette and palette.light.accent,
                "dark_accent": palette and palette.dark.accent,
                "logo": shown.logo and self.request.build_absolute_uri(shown.logo_url),
                "favicon": self.request.build_absolute_uri(shown.icon_url),
            }
        )


@extend_schema(tags=["Identity"])
class Identity(_IdentityResource):
    @extend_schema(operation_id="get_identity")
    def get(self, request: Request) -> Response:
        """The site's name, images, colour and texts."""
        return self.identity()

    @extend_schema(operation_id="edit_identity", request=IdentityChangeSerializer)
    def patch(self, request: Request) -> Response:
        """Change the fields that are sent, all of them or none."""
        shape = IdentityChangeSerializer(data=request.data, partial=True)
        shape.is_valid(raise_exception=True)
        given = dict(shape.validated_data)
        with transaction.atomic():
            texts = {name: given.pop(name) for name in ("name", "description") if name in given}
            services.rename(self.member, texts)
            if "featured_subjects" in given:
                services.feature(self.member, given.pop("featured_subjects"))
            settings.change(self.member, given)
        return self.identity()


@extend_schema(tags=["Identity"])
class IdentityImage(_IdentityResource):
    parser_classes = (JSONParser, MultiPartParser)

    @extend_schema(
        operation_id="set_site_image",
        request={
            "application/json": EncodedSiteImageSerializer,
            "multipart/form-data": SiteImageSerializer,
        },
    )
    def post(self, request: Request, use: str) -> Response:
        """Upload the `logo` or the `favicon`."""
        given = self.body(SiteImageSerializer if request.FILES else EncodedSiteImageSerializer)
        services.set_image(self.member, use, services.prepare_image(given["file"]))
        return self.identity()

    @extend_schema(operation_id="remove_site_image")
    def delete(self, request: Request, use: str) -> Response:
        """Remove it."""
        services.set_image(self.member, use, None)
        return self.done()


class _EditorsResource(_OwnersResource):
    serializer_class = EditorEntrySerializer

    @transaction.atomic
    def save(self, editor: Editor | None) -> Editor:
        given = self.body(EditorEntrySerializer)
        position = given.pop("position", None)
        saved = editors.save(self.member, editor, **given)
        if position:
            editors.move(self.member, saved, position)
        return saved


@extend_schema(tags=["Identity"])
class Editors(_EditorsResource):
    @extend_schema(operation_id="list_editors", responses=EditorEntrySerializer(many=True))
    def get(self, request: Request) -> Response:
        """The editors whom the home page names, in order."""
        return self.page_of(editors.shown())

    @extend_schema(operation_id="add_editor", responses={201: EditorEntrySerializer})
    def post(self, request: Request) -> Response:
        """List someone as an editor. It gives them no rights."""
        return self.created(self.save(None))


@extend_schema(tags=["Identity"])
class OneEditor(_EditorsResource):
    @extend_schema(operation_id="edit_editor")
    def put(self, request: Request, pk: int) -> Response:
        """Replace an editor's entry."""
        return self.answer(self.save(get_object_or_404(Editor, pk=pk)))

    @extend_schema(operation_id="remove_editor")
    def delete(self, request: Request, pk: int) -> Response:
        """Remove it."""
        editors.remove(self.member, get_object_or_404(Editor, pk=pk))
        return self.done()
