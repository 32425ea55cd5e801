"""Reporting an item or a member, and restoring what a report hid."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from moderation import kinds, ledger, permissions, roles
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Concealment, Contribution, Member, State
from moderation.models.ledger import REASON_LENGTH
from moderation.models.reports import CAUSE_PREFIX, Category, Report
from moderation.permissions import Visitor
from moderation.reports import effects
from moderation.switched_off import is_switched_on, require_contribution_on


@transaction.atomic
def report(member: Member, subject: Contribution | Member, category: str, note: str = "") -> Report:
    """Ask for an item to be hidden, or a member banned. A moderator's takes effect at once."""
    if category not in Category.values:
        message = _("Choose one of: %(categories)s.")
        raise Refusal(message % {"categories": ", ".join(Category.values)})
    note = note.replace("\r\n", "\n").replace("\x00", "").strip()
    if len(note) > REASON_LENGTH:
        raise Refusal(_("A note can have at most %(limit)d characters.") % {"limit": REASON_LENGTH})
    made = Report(category=category, note=note)
    # Locked, so that the report is not left open beside a decision on its subject.
    if isinstance(subject, Member):
        made.member = roles.lock(subject, member)
    else:
        Member.objects.select_for_update(no_key=True).get(pk=member.pk)
        made.item = ledger.lock(subject)
        require_contribution_on(made.item)
    check(member, made.subject)
    ledger.submit(member, [made])
    return made


def check(member: Member, subject: Contribution | Member) -> None:
    """Raise a refusal if this member cannot report this now."""
    accused = subject.pk if isinstance(subject, Member) else subject.author_id
    if accused == member.pk:
        raise NotAllowed(_("Nobody reports themselves, or their own contribution."))
    if isinstance(subject, Member):
        if subject.banned_at:
            raise Conflict(_("This member is already banned."))
    elif not Contribution.objects.public().contains(subject):
        raise Conflict(_("Only what is public can be reported."))
    elif kinds.named(subject.kind).is_an_act:
        raise Refusal(_("A change cannot be hidden. Report what it changed instead."))
    if has_open_report(member, subject):
        raise Conflict(_("You have already reported this. Your report is waiting for a decision."))


def has_open_report(member: Member, subject: Contribution | Member) -> bool:
    return Report.objects.open().about(subject).filter(contribution__author=member).exists()


def offers_report(visitor: Visitor, item: Contribution) -> bool:
    """Whether to show the link, without a query. A stranger is asked to sign in on the way."""
    if item.state != State.APPROVED or item.is_confidential or kinds.named(item.kind).is_an_act:
        return False
    return visitor.is_anonymous or (
        permissions.can_contribute(visitor) and item.author_id != visitor.pk
    )


def reportable_ids(visitor: Visitor, items: Iterable[Contribution]) -> set[int]:
    """Return the ids of those beside which this visitor is shown the link to report."""
    return {item.pk for item in items if offers_report(visitor, item)}


def sees_the_case(visitor: Visitor, report: Report) -> bool:
    """Say whether the visitor is shown a report's whole case.

    Only its author and deciders reach a report. The author learns nothing of the others.
    """
    return report.contribution.author_id != visitor.pk or permissions.can_moderate(visitor)


def other_reports(report: Report) -> list[Report]:
    subject = report.subject
    every = subject.reports_against if isinstance(subject, Member) else subject.reports
    voided = (State.WITHDRAWN, State.HIDDEN)
    return [
        each for each in every.all() if each != report and each.contribution.state not in voided
    ]


def can_restore(visitor: Visitor, item: Contribution) -> bool:
    return permissions.can_moderate(visitor) and item.author_id != visitor.pk


def offers_restore(visitor: Visitor, item: Contribution) -> bool:
    """Whether `restore` would succeed. On a list, prefetch the items' concealments."""
    if not (can_restore(visitor, item) and ledger.is_hidden(item)):
        return False
    in_force = (each for each in item.concealments.all() if each.lifted_at is None)
    return any(each.cause.startswith(CAUSE_PREFIX) for each in in_force)


def restorable_ids(visitor: Visitor, items: Iterable[Contribution]) -> set[int]:
    """Return the ids of those beside which this visitor is shown the button to restore."""
    return {item.pk for item in items if offers_restore(visitor, item)}


def hidden() -> QuerySet[Contribution]:
    """What reports keep hidden."""
    out_of_view = Q(state=State.HIDDEN) | Q(pk__in=ledger.merged_away().values("pk"))
    by_reports = _concealments().values("contribution")
    return Contribution.objects.filter(out_of_view, is_switched_on(), pk__in=by_reports)


@transaction.atomic
def restore(moderator: Member, item: Contribution, *, reason: str = "") -> Contribution:
    """Lift what reports did to an item, and return it. A ban of its author still hides it."""
    require_contribution_on(item)
    item = ledger.lock(item)
    if not can_restore(ledger.reload_member(moderator), item):
        raise NotAllowed(_("Only a moderator other than its author can restore this."))
    causes = list(_concealments().filter(contribution=item).values_list("cause", flat=True))
    if not causes:
        raise Conflict(_("No report hides this. Work hidden by a ban returns when that is lifted."))
    effects.unhide(moderator, item, causes, ledger.checked_reason(reason))
    item.refresh_from_db()
    return item


def _concealments() -> QuerySet[Concealment]:
    return Concealment.objects.in_force().filter(cause__startswith=CAUSE_PREFIX)
