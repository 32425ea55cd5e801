"""Reading the log, newest first. Pages, feeds and the API all read it here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import islice

from django.db.models import Exists, F, IntegerField, OuterRef, Q, QuerySet, Subquery, Sum, Window
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce, RowNumber

from escrutinio.deprecation import keep_old_names
from moderation import permissions
from moderation.log.lines import NAMED, LogLine, lines_for
from moderation.models import Action, LogEntry, State
from moderation.permissions import Visitor
from moderation.spam import holding
from moderation.switched_off import is_switched_on

PAGE_SIZE = 30
# The most entries read for one page.
WINDOW = 500
# For entries stored without a `line_key`: like ones as close as this were one bulk decision.
BULK_GAP = timedelta(milliseconds=250)

# Votes, and what authors do with their own work, show only on the contribution's page.
UNLISTED = (
    Action.VOTED_FOR,
    Action.VOTED_AGAINST,
    Action.WITHDRAWN,
    Action.AMENDED,
    Action.CLOSED,
    Action.REOPENED,
    Action.APPEALED,
)
# But withdrawing a whole import, as a moderator or the operator, is a decision.
LISTED = tuple(a for a in Action if a not in UNLISTED or a == Action.WITHDRAWN)


@dataclass(frozen=True)
class LogPage:
    lines: list[LogLine]
    # What to pass as `before` for the next page, if there is one.
    older: int | None


def read(visitor: Visitor, *, action: str = "", before: int | None = None) -> LogPage:
    """One page, holding only what the visitor may know. It seeks by index."""
    listed = _listed(visitor)
    # An action's latest entry stands for all of its entries.
    later = listed.filter(line_key=OuterRef("line_key"), pk__gt=OuterRef("pk"))
    entries = listed.filter(Q(line_key=None) | ~Exists(later))
    if action:
        entries = entries.filter(action=action)
    if before:
        moment = Subquery(LogEntry.objects.filter(pk=before).values("created_at"))
        entries = entries.filter(
            Q(created_at__lt=moment) | Q(pk__lt=before), created_at__lte=moment
        )
    window = list(entries[: WINDOW + 1])
    runs = list(islice(_runs(window[:WINDOW]), PAGE_SIZE))
    has_more = sum(map(len, runs)) < len(window)
    return LogPage(_lines(visitor, listed, runs), runs[-1][-1].pk if has_more else None)


def _lines(
    visitor: Visitor, listed: QuerySet[LogEntry], runs: Sequence[list[LogEntry]]
) -> list[LogLine]:
    """Put the runs into words, counting and sampling the other entries of each one's action."""
    siblings = listed.filter(line_key__in={run[0].line_key for run in runs} - {None}).order_by()
    size = Coalesce(Cast(KT("details__count"), IntegerField()), 1)
    sizes = dict(siblings.values_list("line_key").annotate(size=Sum(size)))
    place = Window(RowNumber(), partition_by="line_key", order_by="-pk")
    samples = defaultdict(list)
    for entry in siblings.annotate(place=place).filter(place__lte=NAMED).order_by("-pk"):
        samples[entry.line_key].append(entry)
    return lines_for(
        visitor,
        [samples.get(run[0].line_key, run) for run in runs],
        [sizes.get(run[0].line_key) or run[0].details.get("count", len(run)) for run in runs],
    )


def _listed(visitor: Visitor) -> QuerySet[LogEntry]:
    part_of_a_ban = Q(
        action__in=[Action.HIDDEN, Action.RESTORED], details__cause__startswith="ban:"
    )
    vote_taken_back = Q(action=Action.UNDONE, details__was=State.PENDING.value)
    same_role = Q(action=Action.ROLE_CHANGED, details__from=F("details__to"))
    if permissions.can_moderate(visitor):
        secret = Q(contribution__party=visitor)
    else:
        secret = Q(contribution__is_confidential=True)
    import_removed = Q(action=Action.WITHDRAWN, details__by_moderator=True)
    return (
        LogEntry.objects.filter(~Q(action__in=UNLISTED) | import_removed)
        .exclude(part_of_a_ban | vote_taken_back | same_role | Q(details__has_key="part_of"))
        .filter(Q(contribution=None) | ~secret)
        .filter(_is_switched_on())
        .order_by("-created_at", "-pk")
    )


def _is_switched_on() -> Q:
    condition = is_switched_on("contribution__")
    if subjects := holding.switched_off():
        condition &= ~Q(details__has_key="screened", details__screened__in=subjects)
    return condition


def _runs(entries: Iterable[LogEntry]) -> Iterator[list[LogEntry]]:
    run: list[LogEntry] = []
    for entry in entries:
        if run and not _are_one_decision(run[-1], entry):
            yield run
            run = []
        run.append(entry)
    if run:
        yield run


def _are_one_decision(later: LogEntry, earlier: LogEntry) -> bool:
    alike = ("action", "actor_id", "reason", "details")
    return (
        later.line_key is earlier.line_key is None
        and None not in (later.contribution_id, earlier.contribution_id)
        and "kept" not in later.details
        and later.contribution_id != earlier.contribution_id
        and all(getattr(later, name) == getattr(earlier, name) for name in alike)
        and later.created_at - earlier.created_at < BULK_GAP
    )


keep_old_names(__name__, Page="LogPage")
