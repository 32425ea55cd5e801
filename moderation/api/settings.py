"""The site's settings and their history, for its owners."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.site_settings import Source
from moderation.api.base import ForOwners
from moderation.api.serializers import MemberSerializer
from moderation.models.ledger import REASON_LENGTH
from moderation.site import settings

TAGS = ["site"]


class SettingSerializer(serializers.Serializer):
    value = serializers.JSONField()
    source = serializers.ChoiceField([each.value for each in Source])  # type: ignore[assignment]
    problem = serializers.CharField(required=False, help_text="Why the stored value is set aside.")


class SiteSettingsSerializer(serializers.Serializer):
    settings = serializers.DictField(child=SettingSerializer())


class NewSettingsSerializer(serializers.Serializer):
    values = serializers.DictField(
        child=serializers.JSONField(allow_null=True),
        help_text="By name. Null goes back to the default.",
    )
    reason = serializers.CharField(max_length=REASON_LENGTH, allow_blank=True, default="")


class ChangedSettingSerializer(serializers.Serializer):
    """Values are written as their environment variables are. Null is the default."""

    before = serializers.CharField(allow_null=True)
    after = serializers.CharField(allow_null=True)


class SettingsChangeSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    at = serializers.DateTimeField(source="created_at")
    actor = MemberSerializer(allow_null=True, help_text="Null for the operator.")
    reason = serializers.CharField()
    settings = serializers.DictField(source="details.settings", child=ChangedSettingSerializer())
    reverts = serializers.IntegerField(source="details.reverts", allow_null=True)


class SettingsRevertSerializer(serializers.Serializer):
    overwrite = serializers.BooleanField(
        default=False, help_text="Revert even what has been changed again since."
    )


class Settings(ForOwners):
    serializer_class = SiteSettingsSerializer

    @extend_schema("read_settings", tags=TAGS)
    def get(self, request: Request) -> Response:
        """Every setting that owners may change, with its value and where that comes from."""
        return self.answer({"settings": settings.current()})

    @extend_schema("change_settings", request=NewSettingsSerializer, tags=TAGS)
    def post(self, request: Request) -> Response:
        """Change some settings, all of them or none."""
        settings.change(self.member, **self.body(NewSettingsSerializer))
        return self.get(request)


class Changes(ForOwners):
    serializer_class = SettingsChangeSerializer

    @extend_schema(
        "list_settings_changes", responses=SettingsChangeSerializer(many=True), tags=TAGS
    )
    def get(self, request: Request) -> Response:
        """The changes of settings, newest first."""
        return self.page_of(settings.history())


class Revert(ForOwners):
    serializer_class = SettingsChangeSerializer

    @extend_schema(
        "revert_settings",
        request=SettingsRevertSerializer,
        responses={201: SettingsChangeSerializer},
        tags=TAGS,
    )
    def post(self, request: Request, pk: int) -> Response:
        """Put back what a change replaced. That is a new change."""
        change = get_object_or_404(settings.history(), pk=pk)
        return self.created(
            settings.revert(self.member, change, **self.body(SettingsRevertSerializer))
        )
