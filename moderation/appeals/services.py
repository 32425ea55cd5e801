"""Appealing against a rejection, a hiding or a ban, and hearing the appeal."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext_lazy

from escrutinio.deprecation import keep_old_names
from moderation import ledger, permissions, roles
from moderation.bans import services as bans
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Action, Contribution, LogEntry, Member, State
from moderation.models.appeals import STATEMENT_LENGTH, Appeal, Verdict
from moderation.models.bans import Ban
from moderation.models.reports import CAUSE_PREFIX
from moderation.notifications import decisions
from moderation.notifications.events import Event
from moderation.permissions import Visitor
from moderation.reports import services as reports
from moderation.switched_off import is_switched_on, require_contribution_on

FILED = Event(
    "appealed",
    ngettext_lazy("%(count)d new appeal was filed.", "%(count)d new appeals were filed.", "count"),
)
GRANTED = Event("appeal_granted", gettext_lazy("Your appeal was granted."))
DENIED = Event("appeal_denied", gettext_lazy("Your appeal was denied."))


@transaction.atomic
def file(appellant: Member, subject: Contribution | Ban, statement: str) -> Appeal:
    """Appeal against a ban, or against what now keeps a contribution rejected or hidden."""
    # Only the appellant can file, so this lock makes two attempts take turns.
    appellant = Member.objects.select_for_update(no_key=True).get(pk=appellant.pk)
    subject = type(subject).objects.get(pk=subject.pk)
    if not can_appeal(appellant, subject):
        raise NotAllowed(_("You can appeal only for yourself. While banned, appeal the ban."))
    if isinstance(subject, Contribution):
        require_contribution_on(subject)
    appeal = find_appeal(subject)
    if appeal is None:
        raise Conflict(_("There is no decision here to appeal against."))
    if appeal.pk:
        raise Conflict(_("You have already appealed against this decision."))
    appeal.appellant, appeal.statement = appellant, _checked_statement(statement)
    appeal.save()
    _log(appellant, Action.APPEALED, appeal)
    FILED.count_up(hearers(appeal, moderators()), url=reverse("appeals"))
    return appeal


@transaction.atomic
def decide(
    moderator: Member, appeal: Appeal, *, grants: bool, reason: str, round: int | None = None
) -> Appeal:
    """Grant an appeal, which overturns the decision, or deny it.

    `round` is that of the contribution as the moderator read it. Its author may have changed it
    and withdrawn the change, which leaves it rejected in other words.
    """
    moderator = roles.lock(moderator, appeal.appellant)
    contribution = appeal.contribution and ledger.lock(appeal.contribution)
    if not permissions.can_moderate(moderator):
        raise NotAllowed(_("Only moderators hear appeals."))
    if contribution:
        require_contribution_on(contribution)
    if moderator not in hearers(appeal, moderators()):
        raise NotAllowed(_("Another moderator must hear this appeal."))
    if not Appeal.objects.open().contains(appeal):
        raise Conflict(_("This appeal is closed: it was heard, or the decision no longer stands."))
    if contribution and round not in (None, contribution.round):
        raise Conflict(_("This has changed since you opened it. Read it again before you decide."))
    if not (reason := ledger.checked_reason(reason)):
        raise Refusal(_("Give a reason. The member will read it."))
    if grants:
        _overturn(moderator, appeal, reason)
    appeal.verdict, appeal.reason = Verdict.GRANTED if grants else Verdict.DENIED, reason
    appeal.heard_by, appeal.heard_at = moderator, timezone.now()
    appeal.save(update_fields=["verdict", "reason", "heard_by", "heard_at"])
    _log(moderator, Action.APPEAL_GRANTED if grants else Action.APPEAL_DENIED, appeal)
    event = GRANTED if grants else DENIED
    event.send([appeal.appellant], url=appeal.get_absolute_url(), contribution=contribution)
    return appeal


def can_appeal(visitor: Visitor, subject: Contribution | Ban) -> bool:
    if isinstance(subject, Ban):
        return permissions.is_member(visitor) and subject.member_id == visitor.pk
    return permissions.can_contribute(visitor) and subject.author_id == visitor.pk


def find_appeal(subject: Contribution | Ban) -> Appeal | None:
    """The appeal against the decision that now stands: unsaved if it has yet to be filed."""
    if isinstance(subject, Ban):
        if subject.lifted_at:
            return None
        return _filed_or_new(subject.imposed_by_id, ban=subject)
    # A dismissed report takes nothing from its author, and would be a second trial of the accused.
    if subject.state == State.REJECTED and not subject.is_confidential:
        decider = subject.decided_by_id
        return _filed_or_new(decider, contribution=subject, rejected_at=subject.decided_at)
    by_reports = subject.concealments.in_force().filter(cause__startswith=CAUSE_PREFIX)
    if ledger.is_hidden(subject) and (hiding := by_reports.first()):
        return _filed_or_new(hiding.actor_id, contribution=subject, concealment=hiding)
    return None


def latest(subject: Contribution | Ban) -> Appeal | None:
    """Return the appeal against the standing decision or, failing that, the last one filed."""
    filed = Appeal.objects.filter(
        **{"ban" if isinstance(subject, Ban) else "contribution": subject}
    )
    return find_appeal(subject) or filed.last()


def waiting(moderator: Member) -> QuerySet[Appeal]:
    """List the open appeals, oldest first.

    The moderator's own are left out, since their case may name a reporter.
    """
    appeals = Appeal.objects.open().exclude(appellant=moderator).order_by("pk")
    appeals = appeals.filter(is_switched_on("contribution__"))
    return appeals.select_related("appellant", "decider", "contribution", "concealment", "ban")


def moderators() -> list[Member]:
    return roles.moderators()


def hearers(appeal: Appeal, among: Sequence[Member]) -> list[Member]:
    """Choose who may hear an appeal.

    That is never the appellant, and whoever decided only when there is nobody else.
    """
    others = [each for each in among if each.pk != appeal.appellant_id]
    return [each for each in others if each.pk != appeal.decider_id] or others


def _filed_or_new(decider_id: int | None, **decision: object) -> Appeal:
    return Appeal.objects.filter(**decision).first() or Appeal(decider_id=decider_id, **decision)


def _checked_statement(statement: str) -> str:
    statement = statement.replace("\r\n", "\n").replace("\x00", "").strip()
    if not statement:
        raise Refusal(_("Say why the decision should change."))
    if len(statement) > STATEMENT_LENGTH:
        message = _("A statement can have at most %(limit)d characters.")
        raise Refusal(message % {"limit": STATEMENT_LENGTH})
    return statement


def _overturn(moderator: Member, appeal: Appeal, reason: str) -> None:
    if appeal.ban:
        bans.lift(moderator, appeal.ban, reason=reason)
    elif appeal.contribution:
        reverse_it = reports.restore if appeal.concealment_id else ledger.overturn
        start = timezone.now()
        reverse_it(moderator, appeal.contribution, reason=reason)
        # It never waited in the queue, so its author is not told that it went back there.
        decisions.take_back_undoing(appeal.contribution, since=start)


def _log(actor: Member, action: Action, appeal: Appeal) -> None:
    # Without the statement, which must go when its author deletes their account.
    LogEntry.objects.create(
        actor=actor,
        action=action,
        contribution=appeal.contribution,
        member=appeal.appellant if appeal.ban_id else None,
        reason=appeal.reason,
    )


keep_old_names(__name__, against="find_appeal")
