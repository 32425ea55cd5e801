"""Reporting a contribution or a member, and restoring what a report hid."""

from functools import partial
from http import HTTPStatus

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.deprecation import keep_old_names
from moderation import permissions
from moderation.api.base import Endpoint
from moderation.api.deciding.base import ForModerators, ReasonSerializer
from moderation.api.deciding.items import ItemSerializer
from moderation.models import Contribution, Member
from moderation.models.ledger import REASON_LENGTH
from moderation.models.reports import Category
from moderation.models.tokens import Scope, Token
from moderation.queue.items import items_for
from moderation.reports import services
from moderation.switched_off import is_switched_on

TAGS = ["reports"]


class NewReportSerializer(serializers.Serializer):
    category = serializers.ChoiceField(Category.choices)
    note = serializers.CharField(max_length=REASON_LENGTH, allow_blank=True, default="")


reporting = partial(
    extend_schema, request=NewReportSerializer, responses={201: ItemSerializer}, tags=TAGS
)


class Reporting(Endpoint):
    serializer_class = ItemSerializer

    def report(self, subject: Contribution | Member) -> Response:
        token = self.request.auth
        only_contributes = isinstance(token, Token) and Scope.MODERATE not in token.scopes
        if only_contributes and permissions.can_moderate(self.member):
            message = _("This token lacks the scope “%(scope)s”.") % {"scope": Scope.MODERATE}
            self.permission_denied(self.request, message, "missing_scope")
        made = services.report(self.member, subject, **self.body(NewReportSerializer))
        return self.answer(items_for(self.member, [made.contribution])[0], HTTPStatus.CREATED)


class ReportContribution(Reporting):
    @reporting("report_contribution")
    def post(self, request: Request, pk: int) -> Response:
        """Report a contribution, asking for it to be hidden.

        A moderator's report hides it, and also needs `moderate`.
        """
        return self.report(
            get_object_or_404(Contribution.objects.public(), is_switched_on(), pk=pk)
        )


class ReportMember(Reporting):
    @reporting("report_member")
    def post(self, request: Request, username: str) -> Response:
        """Report a member, asking for a ban.

        A moderator's report bans at once, and also needs `moderate`.
        """
        return self.report(get_object_or_404(Member, username=username))


class Hidden(ForModerators):
    serializer_class = ItemSerializer

    @extend_schema("list_hidden", responses=ItemSerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """What reports keep hidden."""
        return self.page_of(services.hidden().order_by("-pk"), partial(items_for, self.member))


class Restore(ForModerators):
    serializer_class = ItemSerializer

    @extend_schema("restore_contribution", request=ReasonSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Restore a contribution that reports have hidden. A ban of its author still hides it."""
        restored = services.restore(self.member, self.visible(pk), **self.body(ReasonSerializer))
        return self.answer(items_for(self.member, [restored])[0])


keep_old_names(__name__, OnContribution="ReportContribution", OnMember="ReportMember")
