"""Appealing against a rejection, a hiding or a ban, and hearing the appeal."""

from functools import partial
from http import HTTPStatus

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.deprecation import keep_old_names
from moderation import permissions
from moderation.api.base import Endpoint
from moderation.api.deciding.base import ForModerators
from moderation.api.deciding.items import ComplaintSerializer, ItemSerializer, VoteSerializer
from moderation.api.deciding.votes import RoundSerializer
from moderation.api.serializers import MemberSerializer
from moderation.appeals import services
from moderation.appeals.cases import Case, cases_for
from moderation.models import Contribution
from moderation.models.appeals import STATEMENT_LENGTH, Appeal, Verdict
from moderation.models.bans import Ban
from moderation.models.ledger import REASON_LENGTH
from moderation.queue import reasons
from moderation.switched_off import is_switched_on

TAGS = ["appeals"]


class AppealSerializer(serializers.Serializer):
    """An appeal as its appellant sees it, who is never told who decided."""

    id = serializers.IntegerField(read_only=True)
    contribution = serializers.IntegerField(
        source="contribution_id", read_only=True, allow_null=True
    )
    ban = serializers.IntegerField(source="ban_id", read_only=True, allow_null=True)
    statement = serializers.CharField(max_length=STATEMENT_LENGTH)
    filed_at = serializers.DateTimeField(read_only=True)
    verdict = serializers.ChoiceField(
        Verdict.choices, read_only=True, allow_blank=True, help_text="Empty until it is heard."
    )
    reason = serializers.CharField(read_only=True)
    heard_at = serializers.DateTimeField(read_only=True, allow_null=True)


class AppealCaseSerializer(serializers.Serializer):
    appeal = AppealSerializer()
    appellant = MemberSerializer(source="appeal.appellant")
    decider = MemberSerializer(source="appeal.decider", allow_null=True)
    grounds = serializers.SerializerMethodField(help_text="The reason given for the decision.")
    contribution = ItemSerializer(source="item", allow_null=True)
    votes = VoteSerializer(source="item.votes", many=True, default=list)
    reports = ComplaintSerializer(many=True, help_text="The upheld reports that bear on it.")
    profile = serializers.DictField(
        source="appeal.ban.profile",
        child=serializers.CharField(),
        default=dict,
        help_text="The profile that a ban took down.",
    )
    latest_work = serializers.SerializerMethodField(help_text="A banned member's contributions.")
    can_hear = serializers.BooleanField(help_text="False if it is another moderator's to hear.")

    def get_grounds(self, case: Case) -> str:
        decision = case.appeal.ban or case.appeal.concealment or case.appeal.contribution
        return reasons.translated(decision.reason) if decision else ""

    def get_latest_work(self, case: Case) -> list[int]:
        return [each.pk for each in getattr(case.appeal.appellant, "latest_work", ())]


class HearingSerializer(RoundSerializer):
    grants = serializers.BooleanField()
    reason = serializers.CharField(max_length=REASON_LENGTH, help_text="The member reads it.")


class Filing(Endpoint):
    serializer_class = AppealSerializer

    def file(self, subject: Contribution | Ban) -> Response:
        appeal = services.file(self.member, subject, **self.body(AppealSerializer))
        return self.answer(appeal, HTTPStatus.CREATED)


class AppealContribution(Filing):
    @extend_schema("appeal_contribution", responses={201: AppealSerializer}, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Appeal, once, against the rejection or hiding of a contribution of yours."""
        return self.file(get_object_or_404(self.member.contributions, is_switched_on(), pk=pk))


class AppealBan(Filing):
    writers = permissions.is_member

    @extend_schema("appeal_ban", responses={201: AppealSerializer}, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Appeal, once, against your ban."""
        return self.file(get_object_or_404(self.member.bans, pk=pk))


class OwnAppeals(Endpoint):
    serializer_class = AppealSerializer

    @extend_schema("list_my_appeals", responses=AppealSerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """Your appeals, newest first."""
        return self.page_of(self.member.appeals.order_by("-pk"))


class OpenAppeals(ForModerators):
    serializer_class = AppealCaseSerializer

    @extend_schema("list_appeals", responses=AppealCaseSerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """Other members' open appeals, oldest first."""
        return self.page_of(services.waiting(self.member), partial(cases_for, self.member))


class DecideAppeal(ForModerators):
    serializer_class = AppealSerializer

    @extend_schema("decide_appeal", request=HearingSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Grant an appeal, which overturns the decision, or deny it."""
        appeal = get_object_or_404(Appeal, pk=pk)
        return self.answer(services.decide(self.member, appeal, **self.body(HearingSerializer)))


keep_old_names(
    __name__,
    Hearing="DecideAppeal",
    Mine="OwnAppeals",
    OnContribution="AppealContribution",
    OnBan="AppealBan",
    Waiting="OpenAppeals",
)
