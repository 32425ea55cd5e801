"""What has been approved lately: on the whole site, by one member, or among what one follows."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Exists, IntegerField, Max, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from bibliography.discovery.sampling import latest, row_by_row
from bibliography.models import Citation, Credit
from bibliography.work_kinds import Sentence, WorkKind, general_sentence
from escrutinio.deprecation import keep_old_names
from moderation import kinds, ledger
from moderation.models import Batch, Contribution, Member
from moderation.models.ledger import is_public
from moderation.switched_off import is_switched_on

CONTRIBUTIONS_READ = 5000
IMPORTS_READ = 20
CREDITS_READ = 2000
# An import's line says "more than" beyond this, rather than count it to the end.
MAX_COUNT = 1000
MAX_LINES = 200


@dataclass(frozen=True)
class ActivityEntry:
    """One contribution, or `count` that arrived together, of which this is one."""

    contribution_id: int
    when: datetime
    count: int = 1
    by_followed_authors: bool = False

    @property
    def more_than(self) -> int | None:
        """Where counting stopped, if it did."""
        return MAX_COUNT if self.count > MAX_COUNT else None


@dataclass(frozen=True)
class ActivityLine:
    entry: ActivityEntry
    contribution: Contribution
    work: Citation

    @property
    def sentence(self) -> Sentence:
        """What the contributor did, in the words of its kind."""
        kind = _work_kinds().get(self.contribution.kind)
        return kind.sentence(self.contribution) if kind else general_sentence()


class _CountOf(Subquery):
    template = "(SELECT COUNT(*) FROM (%(subquery)s) AS counted)"
    output_field = IntegerField()


def on_site(roles: Collection[str] = ()) -> list[ActivityEntry]:
    """List the site's recent activity, newest first.

    `roles` are those held when contributing; none means any.
    """
    return _newest_first(
        _singles(Contribution.objects.all(), by_roles(roles)),
        _imports(Batch.objects.all(), by_roles(roles)),
    )


def by_member(member: Member) -> list[ActivityEntry]:
    # Their record may live on in another, which `lines` shows in its place.
    merged = ledger.standing_duplicates().filter(author=member, batch=None)
    return _newest_first(
        _singles(member.contributions.all(), Q()),
        _imports(member.batches.all(), Q()),
        [ActivityEntry(pk, when) for pk, when in merged.values_list("pk", "decided_at")],
    )


def followed_by(follower: Member) -> list[ActivityEntry]:
    """What the members, authors and tags they follow did or received, other than from them."""
    follows = follower.follows.all()
    members = follows.exclude(member=None).values("member")
    people = follows.exclude(person=None).values("person")
    credits = Credit.objects.filter(person__in=people)
    # Asked work by work: starting from the authors would read all their credits for every row.
    followed_credit = Credit.objects.filter(
        row_by_row(Q(person__in=people)),
        citation=Coalesce(OuterRef("citation"), OuterRef("target__citation")),
    )
    concerns = (
        Q(author__in=members)
        | Q(target__author__in=members)
        | Q(tagging__tag__in=follows.exclude(tag=None).values("tag"))
        | Q(Exists(followed_credit))
    )
    from_others = ~Q(author=follower)
    return _newest_first(
        _singles(Contribution.objects.all(), concerns & from_others),
        _imports(Batch.objects.filter(author__in=members), Q()),
        # A followed member's import has its line already.
        _imported_credits(credits, from_others & (Q(author=None) | ~Q(author__in=members))),
    )


def lines(entries: Iterable[ActivityEntry]) -> list[ActivityLine]:
    """Load what it takes to put the entries into words, in one query."""
    by_id = {entry.contribution_id: entry for entry in entries}
    joins = [join for kind in _work_kinds().values() for join in kind.sentence_joins]
    rows = Contribution.objects.select_related("author", "citation", "target__citation", *joins)
    found = rows.in_bulk(by_id)
    return [
        ActivityLine(entry, found[pk], work)
        for pk, entry in by_id.items()
        if (work := _shown_work(found[pk])) and work.is_public
    ]


def work_of(contribution: Contribution) -> Citation | None:
    """The work that a contribution adds or is about."""
    target = contribution.target
    # An edit follows up a review, which in turn follows up the work.
    for holder in (contribution, target, getattr(target, "review", None)):
        if isinstance(work := getattr(holder, "citation", None), Citation):
            return work
    return None


def by_roles(roles: Collection[str]) -> Q:
    return Q(author_role__in=roles) if roles else Q()


def _shown_work(contribution: Contribution) -> Citation | None:
    work = work_of(contribution)
    is_record = work is not None and work.contribution_id == contribution.pk
    return (work.merged_into or work) if work and is_record else work


def _work_kinds() -> dict[str, WorkKind[Any]]:
    return {kind.name: kind for kind in kinds.registered() if isinstance(kind, WorkKind)}


def _singles(contributions: QuerySet[Contribution], wanted: Q) -> list[ActivityEntry]:
    # A confirmed authorship would put the name back on a closed account.
    named = Q(authorshipclaim=None) | Q(author__is_active=True)
    named &= Q(author__banned_at=None)
    rows = (
        latest(contributions.filter(batch=None), CONTRIBUTIONS_READ)
        .filter(row_by_row(is_public() & is_switched_on() & named & wanted))
        .order_by("-decided_at", "-pk")
    )
    return [
        ActivityEntry(pk, when)
        for pk, when in rows.values_list("pk", "decided_at")[:MAX_LINES]
        if when
    ]


def _imports(batches: QuerySet[Batch], wanted: Q) -> list[ActivityEntry]:
    public = Contribution.objects.filter(
        row_by_row(is_public() & Q(kind="citation")), batch=OuterRef("pk")
    ).values("pk")
    counts = dict(
        latest(batches, IMPORTS_READ).values_list(
            Subquery(public.order_by("pk")[:1]), _CountOf(public[: MAX_COUNT + 1])
        )
    )
    examples = Contribution.objects.filter(
        row_by_row(is_public() & wanted), pk__in=counts, author__banned_at=None
    )
    rows = examples.values_list("pk", "decided_at")
    return [ActivityEntry(pk, when, counts[pk]) for pk, when in rows if when]


def _imported_credits(credits: QuerySet[Credit], wanted: Q) -> list[ActivityEntry]:
    ids = latest(credits, CREDITS_READ).values("citation__contribution")
    rows = (
        Contribution.objects.filter(row_by_row(Q(batch__isnull=False) & wanted), pk__in=ids)
        .filter(author__banned_at=None)
        .values("batch")
        .annotate(example=Max("pk"), when=Max("decided_at"), count=Count("pk"))
    )
    return [
        ActivityEntry(r["example"], r["when"], r["count"], by_followed_authors=True) for r in rows
    ]


def _newest_first(*groups: list[ActivityEntry]) -> list[ActivityEntry]:
    entries = [entry for group in groups for entry in group]
    entries.sort(key=lambda entry: (entry.when, entry.contribution_id), reverse=True)
    return entries[:MAX_LINES]


keep_old_names(__name__, Line="ActivityLine", Entry="ActivityEntry")
