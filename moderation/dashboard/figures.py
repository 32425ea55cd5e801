"""How the queue is doing. What was published at once never waited, and is left out."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from math import ceil
from statistics import median

from django.db.models import Count, F, QuerySet
from django.db.models.functions import TruncDate
from django.utils import timezone

from moderation.models import Action, Contribution, LogEntry, Member, State
from moderation.models.ledger import is_closed
from moderation.switched_off import is_switched_on

# In days.
PERIODS = (7, 30, 90, 365)
DEFAULT_PERIOD = 30
WORK = (Action.APPROVED, Action.REJECTED, Action.VOTED_FOR, Action.VOTED_AGAINST)


@dataclass(frozen=True)
class Figures:
    # At the end of each day; today's is the present one.
    backlog: list[tuple[date, int]]
    waiting_by_kind: list[tuple[str, int]]
    # From submission to decision, shortest first.
    waits: list[timedelta]
    approved: int
    load: list[tuple[Member, int]]

    @property
    def median_wait(self) -> timedelta:
        return timedelta(seconds=median(wait.total_seconds() for wait in self.waits))

    @property
    def long_wait(self) -> timedelta:
        """The 90th percentile, by nearest rank."""
        return self.waits[ceil(len(self.waits) * 9 / 10) - 1]


def measure(viewer: Member, days: int) -> Figures:
    """Work out the dashboard's figures for the last so many days, today included.

    Reports on the viewer are not theirs to count.
    """
    today = timezone.localdate()
    dates = [today - timedelta(days=back) for back in range(days)]
    start = timezone.make_aware(datetime.combine(dates[-1], time.min))
    known = Contribution.objects.filter(is_switched_on()).exclude(party=viewer)
    pending = known.filter(state=State.PENDING)
    by_kind = list(pending.values_list("kind").annotate(n=Count("pk")).order_by("-n", "kind"))
    ended = known.filter(decided_at__gte=start, decided_at__gt=F("submitted_at"))
    # An author ends the wait by withdrawing, or by publishing it themselves once a moderator.
    decided = ended.exclude(decided_by=F("author")).exclude(is_closed())
    spans = decided.values_list("submitted_at", "decided_at")
    return Figures(
        backlog=_backlog(pending, ended, dates, sum(count for _kind, count in by_kind)),
        waiting_by_kind=by_kind,
        waits=sorted(end - begin for begin, end in spans if end),
        approved=decided.exclude(state=State.REJECTED).count(),
        load=_load(viewer, start),
    )


def _backlog(
    pending: QuerySet[Contribution], ended: QuerySet[Contribution], dates: list[date], size: int
) -> list[tuple[date, int]]:
    """Work out the queue's size on each day.

    It walks back from the present `size`, taking off each day's arrivals and adding its leavers.
    """
    arrived = _by_day(pending, "submitted_at") + _by_day(ended, "submitted_at")
    left, sizes = _by_day(ended, "decided_at"), []
    for day in dates:
        sizes.append((day, size))
        size += left[day] - arrived[day]
    return sizes[::-1]


def _by_day(contributions: QuerySet[Contribution], field: str) -> Counter[date]:
    days = contributions.annotate(day=TruncDate(field)).values_list("day")
    return Counter(dict(days.annotate(Count("pk"))))


def _load(viewer: Member, start: datetime) -> list[tuple[Member, int]]:
    entries = LogEntry.objects.filter(action__in=WORK, created_at__gte=start, actor__isnull=False)
    entries = entries.exclude(contribution__party=viewer)
    counts = list(entries.values_list("actor").annotate(n=Count("pk")).order_by("-n", "actor"))
    members = Member.objects.in_bulk([pk for pk, _count in counts])
    return [(members[pk], count) for pk, count in counts]
