"""Finding, appointing and inviting members. Ownership needs a password, and so has no endpoint."""

from http import HTTPStatus

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.site_settings import site_settings
from moderation import permissions
from moderation.accounts import assignments
from moderation.api.base import Endpoint, ForOwners
from moderation.api.serializers import MemberSerializer
from moderation.invitations import mail, services
from moderation.invitations.forms import ADDRESS_LENGTH
from moderation.members import directory
from moderation.models import Invitation, Member, Role
from moderation.models.invitations import NOTE_LENGTH
from moderation.models.ledger import REASON_LENGTH
from moderation.models.tokens import Scope, Token

TAGS = ["members"]
# The answer holds addresses, and perhaps links, so not even a retry may keep it.
NO_STORE = {"Cache-Control": "no-store"}


class FoundMemberSerializer(MemberSerializer):
    is_appointed = serializers.BooleanField()
    is_owner = serializers.BooleanField()
    banned_at = serializers.DateTimeField(allow_null=True)
    email = serializers.SerializerMethodField(
        help_text="Empty unless you are an owner, whose token has the scope `manage`."
    )

    def get_email(self, member: Member) -> str:
        return member.email if _sees_addresses(self.context["request"]) else ""


class MemberQuerySerializer(serializers.Serializer):
    q = serializers.CharField(
        max_length=directory.MAX_QUERY_LENGTH,
        allow_blank=True,
        default="",
        help_text="Parts of the name, the username or, for owners, the address.",
    )
    role = serializers.ChoiceField(directory.FILTERS, required=False)


class Members(Endpoint):
    readers = directory.can_find_members
    serializer_class = FoundMemberSerializer

    @extend_schema(
        "find_members",
        parameters=[MemberQuerySerializer],
        responses=FoundMemberSerializer(many=True),
        tags=TAGS,
    )
    def get(self, request: Request) -> Response:
        """Find members, ignoring case and accents. For moderators and owners."""
        asked = self.query(MemberQuerySerializer)
        found = directory.find(**asked, by_address=_sees_addresses(request))
        return self.page_of(found, directory.load)


class AppointmentSerializer(serializers.Serializer):
    role = serializers.ChoiceField(assignments.CHOICES)
    reason = serializers.CharField(max_length=REASON_LENGTH, allow_blank=True, default="")


class Appointment(ForOwners):
    serializer_class = FoundMemberSerializer

    @extend_schema("appoint_member", request=AppointmentSerializer, tags=TAGS)
    def put(self, request: Request, username: str) -> Response:
        """Appoint a member to a role, or with `earned` let their points decide again."""
        member = get_object_or_404(Member, username=username)
        given = self.body(AppointmentSerializer)
        assignments.assign(member, given["role"], actor=self.member, reason=given["reason"])
        return self.answer(directory.load([member.pk])[0])


class SiteInvitationSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    email = serializers.CharField(source="address")
    role = serializers.ChoiceField(Role.choices)
    note = serializers.CharField()
    language = serializers.CharField()
    inviter = MemberSerializer()
    sent_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField()
    state = serializers.SerializerMethodField(
        help_text="`waiting`, `expired` or, if the inviter is no longer an owner, `void`."
    )

    def get_state(self, invitation: Invitation) -> str:
        return services.state(invitation)


class SentInvitationSerializer(serializers.Serializer):
    invitation = SiteInvitationSerializer()
    link = serializers.CharField(
        help_text="Empty if it was mailed. A site that sends no mail gives it, once, to pass on."
    )


class SentInvitationsSerializer(serializers.Serializer):
    sent = SentInvitationSerializer(many=True)


class NewInvitationsSerializer(serializers.Serializer):
    emails = serializers.ListField(
        child=serializers.EmailField(max_length=ADDRESS_LENGTH),
        min_length=1,
        max_length=services.MAX_AT_ONCE,
    )
    role = serializers.ChoiceField(Role.choices)
    note = serializers.CharField(max_length=NOTE_LENGTH, allow_blank=True, default="")
    language = serializers.CharField(
        required=False, help_text="The code of the mail's language. By default, the site's."
    )

    def validate_language(self, code: str) -> str:
        offered = dict(site_settings.languages)
        if code not in offered:
            message = _("Choose one of these languages: %(codes)s.")
            raise serializers.ValidationError(message % {"codes": ", ".join(offered)})
        return code


class SiteInvitations(ForOwners):
    serializer_class = SiteInvitationSerializer

    @extend_schema(
        "list_site_invitations", responses=SiteInvitationSerializer(many=True), tags=TAGS
    )
    def get(self, request: Request) -> Response:
        """The invitations that nobody has accepted yet."""
        return self.page_of(services.listed())

    @extend_schema(
        "invite_to_site",
        request=NewInvitationsSerializer,
        responses={201: SentInvitationsSerializer},
        tags=TAGS,
    )
    def post(self, request: Request) -> Response:
        """Invite people by email, with a role. If one is already invited, nobody is (409)."""
        given = {"language": site_settings.default_language} | self.body(NewInvitationsSerializer)
        sent = services.invite(self.member, **given, site_url=mail.site_url(request))
        shown = SentInvitationsSerializer({"sent": sent}, context={"request": request})
        return Response(shown.data, HTTPStatus.CREATED, headers=NO_STORE)


class SiteInvitation(ForOwners):
    serializer_class = SiteInvitationSerializer

    @extend_schema("revoke_site_invitation", tags=TAGS)
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke an invitation, and forget its address."""
        services.revoke(self.member, get_object_or_404(Invitation, pk=pk))
        return self.done()


class SendAgain(ForOwners):
    serializer_class = SentInvitationSerializer

    @extend_schema("send_site_invitation_again", request=None, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Send a new link, in your name. The earlier one stops working. A retry sends another."""
        invitation = get_object_or_404(Invitation, pk=pk)
        sent = services.send_again(self.member, invitation, site_url=mail.site_url(request))
        return Response(self.get_serializer(sent).data, headers=NO_STORE)


def _sees_addresses(request: Request) -> bool:
    has_scope = not isinstance(request.auth, Token) or Scope.MANAGE in request.auth.scopes
    return has_scope and permissions.can_manage_site(request.user)
