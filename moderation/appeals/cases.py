"""Appeals with all that a moderator needs to hear them, in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Prefetch, prefetch_related_objects

from moderation.appeals import services
from moderation.models import Contribution, Member, State
from moderation.models.appeals import Appeal
from moderation.models.reports import Report
from moderation.queue.items import Item, items_for
from moderation.switched_off import is_switched_on

# How much of a banned member's work is listed.
SAMPLE_SIZE = 5


@dataclass(frozen=True)
class Case:
    appeal: Appeal
    item: Item | None
    reports: list[Report]
    can_hear: bool


def cases_for(moderator: Member, appeals: Iterable[Appeal]) -> list[Case]:
    listed, moderators = list(appeals), services.moderators()
    contested = [each.contribution for each in listed if each.contribution]
    items = {item.contribution.pk: item for item in items_for(moderator, contested)}
    shown = Contribution.objects.filter(is_switched_on(), is_confidential=False)
    work = shown.order_by("-pk")[:SAMPLE_SIZE]
    prefetch_related_objects(
        [each.appellant for each in listed if each.ban_id],
        Prefetch("contributions", work, to_attr="latest_work"),
    )
    upheld = Report.objects.select_related("contribution").filter(
        contribution__state=State.APPROVED, contribution__party__in=[a.appellant_id for a in listed]
    )
    return [
        Case(
            appeal,
            items[appeal.contribution_id] if appeal.contribution_id else None,
            [report for report in upheld if _bears_on(report, appeal)],
            moderator in services.hearers(appeal, moderators),
        )
        for appeal in listed
    ]


def _bears_on(report: Report, appeal: Appeal) -> bool:
    if appeal.ban_id:
        return report.member_id == appeal.appellant_id
    return report.item_id == appeal.contribution_id
