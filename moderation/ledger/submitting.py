"""What authors do: contribute, change their mind, and withdraw."""

from collections.abc import Sequence
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from escrutinio import bulk
from escrutinio.deprecation import keep_old_names
from moderation import kinds, limits, permissions
from moderation.errors import AlreadyRejected, Conflict, NotAllowed
from moderation.ledger import states
from moderation.ledger.withdrawing import withdraw_locked
from moderation.models import Action, Batch, Content, Contribution, LogEntry, Member, Role, State
from moderation.signals import evidence_changed
from moderation.spam import screening
from moderation.switched_off import require_on


@transaction.atomic
def submit(
    author: Member | None,
    contents: Sequence[Content],
    *,
    batch: Batch | None = None,
    part_of: str = "",
) -> list[Contribution]:
    """Store unsaved contents of one kind. No author means the operator.

    The operator's and a moderator's are published at once; anyone else's wait in the queue.
    `part_of` names a larger act whose line in the log stands for this publication too.
    """
    if author is not None:
        author = _contributor(author)
        limits.check_submission(author, len(contents), batch=batch)
    if not contents:
        return []
    kind = kinds.of(contents[0])
    require_on(kind.switch)
    _require_public_targets({*map(kind.target_id, contents), *map(kind.second_target_id, contents)})
    if author is not None:
        _require_changed(author, contents)
        if kind.daily_limit:
            limits.spend(author, kind.daily_limit, len(contents))
    at_once = author is None or permissions.can_moderate(author)
    now = timezone.now()
    contributions = [
        Contribution(
            author=author,
            author_role=author.role if author else Role.MODERATOR,
            kind=kind.name,
            state=State.APPROVED if at_once else State.PENDING,
            target_id=kind.target_id(content),
            second_target_id=kind.second_target_id(content),
            party_id=kind.party_id(content),
            batch=batch,
            summary=states.summary(content),
            language=kind.language(content),
            needs_moderator=kind.needs_moderator(content),
            is_confidential=kind.is_confidential,
            submitted_at=now,
            decided_at=now if at_once else None,
            decided_by=author if at_once else None,
        )
        for content in contents
    ]
    bulk.create(contributions)
    for content, contribution in zip(contents, contributions, strict=True):
        content.contribution = contribution
    kind.store(contents)
    if at_once:
        _log_publication(author, contributions, batch, part_of)
        kind.publish(contents)
        evidence_changed.send(Contribution)
    else:
        screening.screen(contents)
    states.follow_change(contributions, author, {})
    return contributions


@transaction.atomic
def amend(author: Member, content: Content, *, even_if_approved: bool = False) -> Contribution:
    """Save an author's change to their own content. It stays one contribution, and earns once.

    Pending content starts a new round of votes; withdrawn content is put forward again, and so is
    rejected content that has changed. Approved content changes, and stays approved, only with
    `even_if_approved`.
    """
    require_on(kinds.of(content).switch)
    author, contribution = _contributor(author), states.lock_own(content.contribution)
    if contribution.author_id != author.pk:
        raise NotAllowed(_("Only its author can change a contribution."))
    is_approved = contribution.state == State.APPROVED
    # What was withdrawn while hidden keeps its causes, and must not come back past them.
    is_concealed = contribution.concealments.in_force().exists()
    if is_concealed or (is_approved and not even_if_approved):
        raise Conflict(_("This has been decided meanwhile, and can no longer be changed."))
    if not (is_approved or contribution.is_pending):
        limits.check_submission(author, 1, batch=contribution.batch)
    _require_public_targets({*contribution.target_ids})
    _require_changed(author, [content])
    content.contribution = contribution
    content.save()
    states.refresh_summary(content)
    states.log(author, Action.AMENDED, [contribution])
    if is_approved:
        kinds.of(content).publish([content])
        evidence_changed.send(Contribution)
    elif permissions.can_moderate(author):
        _log_publication(author, [contribution], None)
        states.decide([contribution], State.APPROVED, author)
    else:
        screening.screen([content])
        states.decide([contribution], State.PENDING, author)
    return contribution


def lock_for_author(author: Member, contribution: Contribution) -> None:
    """Lock what an author is about to follow up, so that a second request waits its turn."""
    _contributor(author)
    states.lock_own(contribution)


@transaction.atomic
def withdraw(author: Member, contribution: Contribution) -> Contribution:
    """Withdraw a contribution for its author.

    What was rejected and sent again stands rejected once more, or this would clear a record.
    """
    author, contribution = states.reload_member(author), states.lock_own(contribution)
    if contribution.author_id != author.pk:
        raise NotAllowed(_("Only its author can withdraw a contribution."))
    if not permissions.can_withdraw(author, contribution):
        raise Conflict(_("This can no longer be withdrawn."))
    withdraw_locked(author, [contribution])
    return contribution


@transaction.atomic
def withdraw_hidden(author: Member, contributions: QuerySet[Contribution]) -> None:
    """Withdraw a closing account's hidden contributions among these, so that they never return."""
    locked = states.lock_all(contributions.filter(author=author, state=State.HIDDEN))
    withdraw_locked(author, locked)


def _contributor(author: Member) -> Member:
    # Locked, so that nothing slips in beside a ban or past a limit.
    author = Member.objects.select_for_update(no_key=True).get(pk=author.pk)
    if not permissions.can_contribute(author):
        raise NotAllowed(_("This account cannot contribute."))
    return author


def _require_public_targets(target_ids: set[int | None]) -> None:
    wanted = target_ids - {None}
    if wanted and Contribution.objects.public().filter(pk__in=wanted).count() < len(wanted):
        raise Conflict(_("What this is about is not public."))


def _require_changed(author: Member, contents: Sequence[Content]) -> None:
    """Refuse content that repeats what its author has had rejected.

    Otherwise an author could ask again until some decider agreed. A second opinion is an appeal.
    """
    kind = kinds.of(contents[0])
    if not kind.compared_fields or permissions.can_moderate(author):
        return
    rejected = kind.model._default_manager.filter(
        contribution__author=author, contribution__state=State.REJECTED
    )
    for content in contents:
        same = rejected.filter(**{name: getattr(content, name) for name in kind.compared_fields})
        if summary := same.values_list("contribution__summary", flat=True).first():
            raise AlreadyRejected(summary)


def _log_publication(
    author: Member | None,
    contributions: Sequence[Contribution],
    batch: Batch | None,
    part_of: str = "",
) -> None:
    if part_of:
        states.log(author, Action.PUBLISHED, contributions, part_of=part_of)
    elif batch:
        LogEntry.objects.create(
            actor=author,
            action=Action.PUBLISHED,
            batch=batch,
            details={"count": len(contributions)},
            # An import is one action, however many chunks it is stored in.
            line_key=UUID(int=batch.pk),
        )
    else:
        states.log(author, Action.PUBLISHED, contributions)


keep_old_names(
    __name__, hold="lock_for_author", withdraw_all_waiting="moderation.ledger:withdraw_all_waiting"
)
