"""The account of whoever is asking."""

from typing import Any

from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.api.errors import ErrorSerializer
from escrutinio.api.fields import LanguageField
from moderation import permissions
from moderation.accounts import personal_data, profiles
from moderation.accounts.forms import ProfileForm
from moderation.api.base import Endpoint
from moderation.errors import NotAllowed
from moderation.models import Member
from moderation.models.tokens import Scope
from moderation.permissions import Permission
from moderation.spam.holding import PROFILE, USERNAME


class MeSerializer(serializers.ModelSerializer):
    language = LanguageField(
        is_named=True, allow_blank=True, help_text="The language of your pages and mail."
    )
    email = serializers.CharField(read_only=True)
    held = serializers.SerializerMethodField(
        help_text="Texts of yours that a moderator will read before others see them."
    )

    class Meta:
        model = Member
        read_only_fields = ["username", "email", "role", "standing", "date_joined", "banned_at"]
        fields = [*read_only_fields, *ProfileForm.Meta.fields, "held"]

    def get_held(self, member: Member) -> dict[str, str]:
        return PROFILE.draft(member, member) | USERNAME.draft(member, member)


@extend_schema(tags=["account"])
class Me(Endpoint):
    serializer_class = MeSerializer
    writers = permissions.is_member
    scope = Scope.ACCOUNT

    @extend_schema(operation_id="get_me", summary="Your account and profile")
    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(self.member).data)

    @extend_schema(operation_id="edit_me", summary="Change your profile")
    def patch(self, request: Request) -> Response:
        changes = self.get_serializer(data=request.data, partial=True)
        changes.is_valid(raise_exception=True)
        current = profiles.form_for(self.member)
        if changes.validated_data.keys() - current.fields.keys():
            raise NotAllowed(_("You cannot change your public profile while you are banned."))
        # The page suggests its own language. A program's is not the member's choice.
        unchanged = {**current.initial, "language": self.member.language}
        form = profiles.form_for(self.member, unchanged | changes.validated_data)
        if not form.is_valid():
            raise serializers.ValidationError(dict[str, Any](form.errors))
        profiles.save(form)
        self.member.refresh_from_db()
        return self.get(request)


class MyData(Endpoint):
    @classmethod
    def requirements(cls, method: str) -> tuple[Permission, str]:
        return permissions.is_member, Scope.ACCOUNT

    @extend_schema(
        operation_id="download_my_data",
        summary="Everything the site holds about you",
        tags=["account"],
        responses={200: OpenApiTypes.OBJECT, 503: ErrorSerializer},
    )
    def get(self, request: Request) -> StreamingHttpResponse:
        return personal_data.as_download(self.member)
