"""Moderators' changes to content. The content's own app makes the change between these two."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from escrutinio import bulk
from moderation import kinds, permissions
from moderation.errors import NotAllowed
from moderation.ledger import states
from moderation.models import Action, Content, Contribution, Member
from moderation.signals import evidence_changed


@transaction.atomic
def begin_edit(editor: Member, contribution: Contribution) -> Contribution:
    """Check the right to edit, and hold the contribution until the caller's transaction ends."""
    if not permissions.can_moderate(states.reload_member(editor)):
        raise NotAllowed(_("Only moderators edit."))
    return states.lock(contribution)


@transaction.atomic
def record_edit(
    editor: Member | None, content: Content, *, fields: Sequence[str], reason: str
) -> None:
    """Log an edit that `begin_edit` allowed, and refresh the ledger's view of the content."""
    contribution = content.contribution
    states.refresh_summary(content)
    reason = states.checked_reason(reason)
    states.log(editor, Action.EDITED, [contribution], reason, fields=list(fields))
    if contribution.is_pending:
        before = {contribution.pk: contribution.state}
        states.follow_change([contribution], editor, before)
    evidence_changed.send(Contribution)


def record_bulk_edit(contents: Sequence[Content]) -> None:
    """Refresh the ledger's view of locked, approved contents. The caller logs their edit, once."""
    outdated = []
    for content in contents:
        contribution = content.contribution
        described = states.summary(content), kinds.of(content).language(content)
        if (contribution.summary, contribution.language) != described:
            contribution.summary, contribution.language = described
            outdated.append(contribution)
    bulk.save(outdated, ["summary", "language"])
    evidence_changed.send(Contribution)
