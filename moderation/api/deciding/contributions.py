"""A member's own contributions, and the story of each."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.deprecation import keep_old_names
from moderation import ledger, permissions
from moderation.api.base import Endpoint
from moderation.api.deciding.base import ReasonField
from moderation.api.deciding.items import ItemSerializer
from moderation.api.serializers import MemberSerializer
from moderation.models import Action, State
from moderation.queue.items import Item, items_for
from moderation.queue.timeline import timeline
from moderation.switched_off import is_switched_on

TAGS = ["contributions"]


class ContributionFilterSerializer(serializers.Serializer):
    state = serializers.ChoiceField(State.choices, required=False)
    kind = serializers.CharField(required=False)


class TimelineStepSerializer(serializers.Serializer):
    action = serializers.ChoiceField(Action.choices)
    at = serializers.DateTimeField()
    actor = MemberSerializer(allow_null=True, help_text="Null where you may not know who it was.")
    reason = ReasonField(help_text="Only for the contribution's author and deciders.")


class ItemWithTimelineSerializer(ItemSerializer):
    timeline = serializers.SerializerMethodField(help_text="What happened to it, oldest first.")

    @extend_schema_field(TimelineStepSerializer(many=True))
    def get_timeline(self, item: Item) -> Any:
        steps = [
            {
                "action": entry.action,
                "at": entry.created_at,
                "actor": entry.actor if names_actor else None,
                "reason": entry.reason if item.shows_reasons else "",
            }
            for entry, names_actor in timeline(item)
        ]
        return TimelineStepSerializer(steps, many=True, context=self.context).data


class OwnContributions(Endpoint):
    serializer_class = ItemSerializer

    @extend_schema(
        "list_my_contributions",
        [ContributionFilterSerializer],
        responses=ItemSerializer(many=True),
        tags=TAGS,
    )
    def get(self, request: Request) -> Response:
        """Your contributions, newest first."""
        wanted = self.query(ContributionFilterSerializer)
        mine = self.member.contributions.filter(is_switched_on(), **wanted)
        return self.page_of(mine.order_by("-pk"), partial(items_for, self.member))


class OneContribution(Endpoint):
    readers = None
    serializer_class = ItemWithTimelineSerializer

    @extend_schema("get_contribution", tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """A contribution that is public, yours, or put to you for a decision."""
        return self.answer(items_for(request.user, [self.visible(pk)])[0])


class WithdrawContribution(Endpoint):
    writers = permissions.is_member
    serializer_class = ItemSerializer

    @extend_schema("withdraw_contribution", request=None, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Take back a contribution of yours."""
        withdrawn = ledger.withdraw(self.member, self.visible(pk))
        return self.answer(items_for(self.member, [withdrawn])[0])


keep_old_names(
    __name__, Detail="OneContribution", Mine="OwnContributions", Withdrawal="WithdrawContribution"
)
