"""Suggesting a correction, and what accepting it or undoing that does to the citation."""

from collections.abc import Collection

from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from bibliography import citations, history
from bibliography.changes import Change, listed
from bibliography.field_uses import private
from bibliography.formats import Record, records
from bibliography.models import Citation
from bibliography.models.revisions import Cause, Revision, Suggestion
from moderation import ledger
from moderation.errors import Conflict, Refusal
from moderation.models import Member, State


@transaction.atomic
def suggest(
    author: Member,
    citation: Citation,
    record: Record,
    *,
    version: int,
    note: str,
    replaces: Suggestion | None = None,
) -> Suggestion:
    """Propose a cleaned record in place of `version`, the one the author was looking at.

    `replaces` is an earlier suggestion of theirs, which is withdrawn if it still waits.
    """
    citation = Citation.objects.get(pk=citation.pk)
    citations.check_not_merged(citation)
    base = history.record_at(author, citation, version)
    if base is None or (change := _public_change(base, record)).conflicts(citation.record):
        raise citations.Stale
    if change.applied_to(citation.record) == citation.record:
        raise Refusal(_("This changes nothing. Correct at least one field."))
    if not note.strip():
        raise Refusal(_("Say what is wrong, and how a moderator can check it."))
    if replaces:
        _withdraw_replaced(author, replaces, citation)
    waiting = citation.suggestions.filter(
        contribution__author=author, contribution__state=State.PENDING
    )
    if any(each.after == change.after for each in waiting):
        raise Conflict(_("You have already suggested this. It is waiting for a decision."))
    suggestion = Suggestion(
        citation=citation,
        version=version,
        before=change.before,
        after=change.after,
        note=ledger.checked_reason(note),
    )
    ledger.submit(author, [suggestion])
    return suggestion


@transaction.atomic
def amend_and_accept(
    moderator: Member, suggestion: Suggestion, record: Record, *, version: int, reason: str = ""
) -> None:
    """Accept a suggestion as `record`, which the moderator made from the citation's `version`."""
    contribution = ledger.begin_edit(moderator, suggestion.contribution)
    suggestion, citation = Suggestion.objects.get(pk=suggestion.pk), _locked(suggestion)
    if citation.version != version:
        raise citations.Stale
    if not (change := _public_change(citation.record, record)):
        raise Refusal(_("This changes nothing. Correct at least one field."))
    if change != change_of(suggestion):
        suggestion.before, suggestion.after = change.before, change.after
        suggestion.version, suggestion.is_amended = version, True
        suggestion.save()
        suggestion.contribution = contribution
        ledger.record_edit(moderator, suggestion, fields=list(change.after), reason=reason)
    ledger.vote(moderator, contribution, approves=True, reason=reason)


def own_suggestion_or_404(member: Member, pk: int) -> Suggestion:
    own = Suggestion.objects.filter(contribution__author=member)
    suggestion: Suggestion = get_object_or_404(own.select_related("contribution"), pk=pk)
    return suggestion


def awaited_by(viewer: Member | AnonymousUser, work_ids: Collection[int]) -> set[int]:
    """Return those of the works for which the viewer's own correction awaits a decision."""
    if not viewer.is_authenticated:
        return set()
    own = Suggestion.objects.filter(contribution__author=viewer, contribution__state=State.PENDING)
    return set(own.filter(citation__in=work_ids).values_list("citation", flat=True))


def change_of(suggestion: Suggestion) -> Change:
    return Change(suggestion.before, suggestion.after)


def corrected(suggestion: Suggestion, citation: Citation) -> Record:
    """The record as accepting would leave it. Raises `Conflict` rather than overwrite an edit."""
    if not citation.is_public:
        raise Conflict(_("What this is about is not public."))
    change = change_of(suggestion)
    if fields := change.conflicts(citation.record):
        message = _("This cannot be accepted: another edit has changed these fields: %(fields)s.")
        raise Conflict(message % {"fields": listed(fields)})
    return _checked(change.applied_to(citation.record))


def apply(suggestion: Suggestion) -> None:
    citation = _locked(suggestion)
    revision = Revision(
        record=corrected(suggestion, citation),
        cause=Cause.SUGGESTED,
        author_id=suggestion.contribution.author_id,
        reason=suggestion.note,
        suggestion=suggestion,
    )
    _save(citation, revision)


def take_back(suggestion: Suggestion) -> None:
    citation = _locked(suggestion)
    # A merge may have moved it here from a record with versions of its own.
    made = suggestion.revisions.filter(citation=citation).order_by("version").last()
    # Accepting made no version if the record already said the same.
    if made is None or made.cause != Cause.SUGGESTED:
        return
    change = Change.between(made.record, citation.revisions.get(version=made.version - 1).record)
    if fields := change.conflicts(citation.record):
        message = _(
            "This cannot be undone: a later edit has changed these fields: %(fields)s. "
            "Edit the citation, or revert it from its history."
        )
        raise Conflict(message % {"fields": listed(fields)})
    record = _checked(change.applied_to(citation.record))
    _save(citation, Revision(record=record, cause=Cause.UNDONE, suggestion=suggestion))


def _public_change(old: Record, new: Record) -> Change:
    """Return what differs outside the private fields, since members can read a suggestion."""
    names = private.private_names()
    return Change.between(private.split(old, names)[0], private.split(new, names)[0])


def _withdraw_replaced(author: Member, earlier: Suggestion, citation: Citation) -> None:
    if citation.pk not in (earlier.citation_id, earlier.citation.merged_into_id):
        raise Refusal(_("That suggestion is about another work."))
    ledger.lock_for_author(author, earlier.contribution)
    earlier.contribution.refresh_from_db()
    if earlier.contribution.is_pending:
        ledger.withdraw(author, earlier.contribution)


def _locked(suggestion: Suggestion) -> Citation:
    contribution = ledger.lock(suggestion.citation.contribution)
    citation = Citation.objects.get(pk=suggestion.citation_id)
    citation.contribution = contribution
    return citation


def _checked(record: Record) -> Record:
    """Clean a corrected record, or raise `Conflict`.

    Two sound changes can add up to a record that names nothing.
    """
    try:
        return records.clean(record)
    except records.RecordError as error:
        raise Conflict(str(error)) from error


def _save(citation: Citation, revision: Revision) -> None:
    if citations.store_version(citation, revision):
        ledger.refresh_summary(citation)
