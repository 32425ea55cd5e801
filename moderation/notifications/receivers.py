"""Tell members what was decided about their work and their role."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import F, Q, QuerySet
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from moderation.models import (
    Action,
    Batch,
    Contribution,
    LogEntry,
    Member,
    Notification,
    Role,
    State,
)
from moderation.notifications.events import Event
from moderation.signals import role_changed, state_changed

DECIDED: dict[str, Event] = {
    State.APPROVED: Event("approved", _("Your contribution “%(subject)s” was approved.")),
    State.REJECTED: Event("rejected", _("Your contribution “%(subject)s” was rejected.")),
}
DECIDED_IN_BATCH: dict[str, Event] = {
    State.APPROVED: Event(
        "approved_in_batch",
        ngettext_lazy(
            "%(count)d contribution from your import “%(subject)s” was approved.",
            "%(count)d contributions from your import “%(subject)s” were approved.",
            "count",
        ),
    ),
    State.REJECTED: Event(
        "rejected_in_batch",
        ngettext_lazy(
            "%(count)d contribution from your import “%(subject)s” was rejected.",
            "%(count)d contributions from your import “%(subject)s” were rejected.",
            "count",
        ),
    ),
}
UNSEEN = Q(read_at=None, mailed_at=None)
NEW_ROLE: dict[str, Event] = {
    Role.USER: Event("became_user", _("Your role is now user.")),
    Role.COLLABORATOR: Event(
        "became_collaborator", _("You are now a collaborator, and can vote in the queue.")
    ),
    Role.MODERATOR: Event(
        "became_moderator", _("You are now a moderator, and can decide alone and edit.")
    ),
}


@receiver(state_changed)
def tell_authors(
    contributions: Sequence[Contribution],
    actor: Member | None,
    before: Mapping[int, str],
    **kwargs: Any,
) -> None:
    runs: Counter[tuple[int, str]] = Counter()
    for each in contributions:
        is_own_doing = actor is not None and each.author_id == actor.pk
        is_decision = each.state in DECIDED and before.get(each.pk) == State.PENDING
        if not is_decision or is_own_doing or each.author_id is None:
            continue
        if each.batch_id:
            runs[each.batch_id, each.state] += 1
        elif each.author:
            DECIDED[each.state].send(
                [each.author], subject=each.summary, url=each.get_absolute_url(), contribution=each
            )
    for (batch_id, state), count in runs.items():
        _count_up(batch_id, state, count)


@receiver(state_changed)
def take_back_undone(
    contributions: Sequence[Contribution],
    actor: Member | None,
    before: Mapping[int, str],
    **kwargs: Any,
) -> None:
    """An author who has yet to hear of a decision need not hear of one that was undone."""
    runs: dict[tuple[int, str], list[Contribution]] = defaultdict(list)
    for each in contributions:
        state = before.get(each.pk, "")
        if state not in DECIDED or not each.is_pending or (actor and each.author_id == actor.pk):
            continue
        if each.batch_id:
            runs[each.batch_id, state].append(each)
        else:
            _unseen().filter(contribution=each, event=DECIDED[state].name).delete()
    for (batch_id, state), undone in runs.items():
        run, count = _open_run(batch_id, state), _count_untold(batch_id, state, undone)
        if not run.filter(count__gt=count).update(count=F("count") - count):
            run.delete()


@receiver(role_changed)
def tell_of_new_role(member: Member, actor: Member | None, **kwargs: Any) -> None:
    NEW_ROLE[member.role].send([member], actor=actor, url=member.get_absolute_url())


def _unseen() -> QuerySet[Notification]:
    return Notification.objects.filter(UNSEEN)


def _open_run(batch_id: int, state: str) -> QuerySet[Notification]:
    """A run ends when its notification is read or mailed; later decisions start another."""
    unseen = _unseen().filter(batch_id=batch_id, event=DECIDED_IN_BATCH[state].name)
    return unseen.filter(pk__in=unseen.order_by("-pk").values("pk")[:1])


def _count_untold(batch_id: int, state: str, undone: Sequence[Contribution]) -> int:
    """How many of these were decided since the last run that ended, and so are in the open one."""
    decisions = LogEntry.objects.filter(contribution__in=undone, action=Action(state))
    runs = Notification.objects.filter(batch_id=batch_id, event=DECIDED_IN_BATCH[state].name)
    if ended := runs.exclude(UNSEEN).order_by("-pk").first():
        decisions = decisions.filter(created_at__gt=ended.created_at)
    return decisions.values("contribution").distinct().count()


def _count_up(batch_id: int, state: str, count: int) -> None:
    if _open_run(batch_id, state).update(count=F("count") + count, created_at=timezone.now()):
        return
    batch = Batch.objects.select_related("author").get(pk=batch_id)
    if batch.author and batch.author.is_active:
        url = f"{reverse('my_contributions')}?state={state}"
        Notification.objects.create(
            batch=batch,
            event=DECIDED_IN_BATCH[state].name,
            recipient=batch.author,
            subject=batch.label,
            count=count,
            url=url,
        )
