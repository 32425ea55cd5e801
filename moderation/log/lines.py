"""What a line of the log may say to a visitor. A `LogLine` holds nothing that they must not see."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from escrutinio.deprecation import keep_old_names
from moderation import permissions
from moderation.log.notes import note_url, notes_for
from moderation.models import Action, Batch, Contribution, LogEntry, Member, Role
from moderation.permissions import Visitor
from moderation.spam import holding

# How many contributions of a bulk decision are named.
NAMED = 3
# Whoever did these may have been the reporter. Naming only the others would tell which.
ANONYMOUS = (Action.HIDDEN, Action.BANNED)


@dataclass(frozen=True)
class Mention:
    text: str
    url: str = ""


@dataclass(frozen=True)
class LogLine:
    id: int
    when: datetime
    action: Action
    actor: Mention | None
    subjects: list[Mention]
    # A sentence on what the subjects leave unsaid, or "".
    note: str
    # Free text may quote what was removed, so only moderators get it.
    reason: str
    # The page that the note links to, or "".
    note_url: str = ""


def lines_for(
    visitor: Visitor, runs: Sequence[Sequence[LogEntry]], counts: Sequence[int] | None = None
) -> list[LogLine]:
    """Word each run of like entries as one line, in a fixed number of queries.

    `counts` says how many contributions each line is about, where a run holds only the first few.
    """
    reader = _Reader(visitor, [entry for run in runs for entry in run[:NAMED]])
    counts = counts or [run[0].details.get("count", len(run)) for run in runs]
    return [reader.line(run, count) for run, count in zip(runs, counts, strict=True)]


class _Reader:
    def __init__(self, visitor: Visitor, entries: Sequence[LogEntry]) -> None:
        self.visitor, self.sees_all = visitor, permissions.can_moderate(visitor)
        shown = Contribution.objects.filter(Q() if self.sees_all else permissions.is_readable())
        self.contributions = shown.in_bulk({_subject(each) for each in entries} - {None})
        # An import is named after its files, which is free text.
        batches = {each.batch_id for each in entries if self.sees_all} - {None}
        self.batches = Batch.objects.in_bulk(batches)
        people = {pk for each in entries for pk in (each.actor_id, each.member_id)}
        self.members = Member.objects.in_bulk(people - {None})
        self.notes = notes_for(entries, for_moderator=self.sees_all)

    def line(self, run: Sequence[LogEntry], count: int) -> LogLine:
        entry = run[0]
        ids = [_subject(each) for each in run[:NAMED]]
        shown = [self.contributions[pk] for pk in ids if pk in self.contributions]
        subjects = [Mention(each.summary, each.get_absolute_url()) for each in shown]
        if "screened" in entry.details:
            subjects = self._screened(entry)
        elif entry.member_id:
            subjects = [self._member(entry.member_id)]
        elif not subjects and entry.batch_id in self.batches:
            subjects = [Mention(self.batches[entry.batch_id].label)]
        return LogLine(
            id=entry.pk,
            when=entry.created_at,
            action=Action(entry.action),
            actor=self._actor(entry, shown),
            subjects=subjects,
            note=self._note(entry, count, len(shown)),
            reason=entry.reason if self.sees_all else "",
            note_url=note_url(entry),
        )

    def _actor(self, entry: LogEntry, shown: Sequence[Contribution]) -> Mention | None:
        if entry.action in ANONYMOUS:
            accused = {entry.member_id, *(each.author_id for each in shown)}
            if not self.sees_all or self.visitor.pk in accused:
                return None
        # Whoever publishes at once is the contributor.
        if entry.action == Action.PUBLISHED and entry.contribution_id and not shown:
            return None
        if entry.actor_id:
            return self._member(entry.actor_id)
        is_earned = entry.action == Action.ROLE_CHANGED and not entry.details["appointed"]
        return Mention(_("The reputation rules") if is_earned else _("The site’s editors"))

    def _member(self, pk: int) -> Mention:
        member = self.members[pk]
        if member.banned_at and not self.sees_all:
            return Mention(_("A banned member"))
        return Mention(str(member), member.get_absolute_url() if member.is_active else "")

    def _screened(self, entry: LogEntry) -> list[Mention]:
        """Name whose text it was, or what was taken down, for those who may know.

        Neither is public.
        """
        if not self.sees_all:
            return []
        return [
            self._member(entry.member_id) if entry.member_id else Mention(entry.details["name"])
        ]

    def _note(self, entry: LogEntry, count: int, shown: int) -> str:
        if entry.action == Action.ROLE_CHANGED:
            change = {end: Role(entry.details[end]).label for end in ("from", "to")}
            return _("Was: %(from)s. Now: %(to)s.") % change
        if "screened" in entry.details:
            return str(holding.subjects[entry.details["screened"]].label)
        if entry.pk in self.notes:
            return self.notes[entry.pk]
        if "kept" in entry.details and shown:
            if entry.action == Action.MERGED:
                return _("A duplicate record was merged into this one.")
            return _("A record that had been merged into this one stands on its own again.")
        if count > 1 or entry.batch_id:
            message = ngettext(
                "%(count)d contribution in all.", "%(count)d contributions in all.", count
            )
            return message % {"count": count}
        return (
            _("A contribution that is not public.") if entry.contribution_id and not shown else ""
        )


def _subject(entry: LogEntry) -> int | None:
    """Return the id of the contribution that an entry is told of.

    A merge is told of the record that stayed, since the other is no longer public.
    """
    subject: int | None = entry.details.get("kept", entry.contribution_id)
    return subject


keep_old_names(__name__, Line="LogLine")
