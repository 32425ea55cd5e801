"""Merging two records of one work, and undoing that."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from bibliography import citations, people
from bibliography.formats import Record
from bibliography.linked_rows import LinkedRows, may_have_rows
from bibliography.merging import filling, moving
from bibliography.models import Citation, Translation
from bibliography.models.merges import Merge
from bibliography.models.revisions import Cause, Revision
from bibliography.relations.services import check_merge
from bibliography.search import index
from bibliography.subjects import proposed
from escrutinio.deprecation import keep_old_names
from moderation import ledger
from moderation.errors import Conflict, Refusal
from moderation.models import Contribution, Member, State
from moderation.notifications.events import UNSEEN, Event, newest

MERGED = Event(
    "merged", gettext_lazy("A citation of yours was merged with another record of “%(subject)s”.")
)
UNMERGED = Event(
    "unmerged",
    gettext_lazy("The merge of your citation with another record of “%(subject)s” was undone."),
)
# These describe the file that a record came from, not the work.
NEVER_FILLED = ("citation-key", "custom")


@transaction.atomic
def propose(
    member: Member, *, kept: Citation, duplicate: Citation, fills_gaps: bool = False
) -> Merge:
    """Propose merging a duplicate into the record to keep.

    A moderator's proposal takes effect at once. Anyone else's waits for a moderator.
    """
    ledger.lock_for_author(member, kept.contribution)
    check(kept, duplicate)
    if fills_gaps:
        _fields_to_fill(kept, duplicate)
    pair = (kept, duplicate)
    own = Merge.objects.filter(contribution__author=member, contribution__state=State.PENDING)
    if own.filter(kept__in=pair, duplicate__in=pair).exists():
        raise Conflict(_("You have already proposed this merge. It is waiting for a moderator."))
    merge = Merge(kept=kept, duplicate=duplicate, fills_gaps=fills_gaps)
    ledger.submit(member, [merge])
    return merge


def undo(moderator: Member, merge: Merge) -> None:
    """Undo a merge of two works.

    What the merge moved goes back. What was added since stays where it was added.
    """
    ledger.revoke(moderator, merge.contribution)


def check(kept: Citation, duplicate: Citation) -> None:
    """Refuse a pair that cannot be merged as things now stand."""
    pair = (kept.pk, duplicate.pk)
    if kept == duplicate:
        raise Refusal(_("A work cannot be merged with itself."))
    if Citation.objects.public().filter(pk__in=pair).count() < len(pair):
        raise Conflict(_("One of these records is not public, or has been merged already."))
    if Translation.objects.public().filter(citation__in=pair, edition__in=pair).exists():
        raise Refusal(
            _("One of these is linked as a translation of the other, so they stay apart.")
        )
    check_merge(kept, duplicate)


def in_force(kept: Citation) -> QuerySet[Merge]:
    """The merges into this record, the latest first."""
    merges = Merge.objects.filter(kept=kept).exclude(merged_at=None)
    return merges.select_related("duplicate").order_by("-merged_at")


def contributions_to(work: Citation) -> list[Contribution]:
    """Each contributor's first standing record of a public work, the earliest first."""
    if not may_have_rows(work, LinkedRows.MERGED_RECORDS):
        return [work.contribution]
    merged = ledger.standing_duplicates().filter(citation__merged_into=work)
    found: list[Contribution] = list(merged.select_related("author"))
    author = work.contribution.author
    if not (author and author.banned_at):
        found.append(work.contribution)
    first_by: dict[int | None, Contribution] = {}
    for each in sorted(found, key=lambda each: (each.submitted_at, each.pk)):
        first_by.setdefault(each.author_id, each)
    return list(first_by.values())


def find_missing_fields(kept: Citation, duplicate: Citation) -> Record:
    """The fields that only the duplicate has."""
    fields = duplicate.record.keys() - kept.record.keys() - set(NEVER_FILLED)
    return {field: duplicate.record[field] for field in sorted(fields)}


def _fields_to_fill(kept: Citation, duplicate: Citation) -> Record:
    """Return the missing fields, or refuse if they would make the kept record too large."""
    if fields := find_missing_fields(kept, duplicate):
        citations.check_fits(kept.record | fields)
    return fields


def apply(merge: Merge) -> None:
    """Carry out a merge that the ledger has approved. `take_back` reverses it."""
    kept, duplicate = _locked(merge)
    check(kept, duplicate)
    moderator = merge.contribution.decided_by
    with proposed.set_aside([duplicate.pk, kept.pk]):
        merge.moved = moving.move_to_kept(duplicate, kept)
    merge.filled = _fields_to_fill(kept, duplicate) if merge.fills_gaps else {}
    record = filling.take_title(merge, kept.record | merge.filled, duplicate.record)
    if record != kept.record:
        citations.check_fits(record)
    merge.merged_at = timezone.now()
    merge.save()
    Citation.objects.filter(pk=duplicate.pk).update(merged_into=kept)
    ledger.supersede(moderator, duplicate.contribution, by=kept.contribution)
    _revise(kept, Revision(record=record, cause=Cause.EDITED, author=moderator))
    ledger.close_moot_about([kept.contribution_id])
    authors = [each.contribution.author for each in (duplicate, kept)]
    MERGED.send(
        filter(None, authors), actor=moderator, subject=str(kept), url=kept.get_absolute_url()
    )


def take_back(merge: Merge, moderator: Member | None) -> None:
    kept, duplicate = _locked(merge)
    involving = Merge.objects.filter(Q(kept=kept) | Q(duplicate=kept))
    if later := involving.filter(merged_at__gt=merge.merged_at).order_by("merged_at").last():
        message = _("Undo the later merge of “%(duplicate)s” into “%(kept)s” first.")
        raise Conflict(message % {"duplicate": later.duplicate, "kept": later.kept})
    with proposed.set_aside([duplicate.pk, kept.pk]):
        moving.move_back(merge.moved, duplicate, kept)
    Citation.objects.filter(pk=duplicate.pk).update(merged_into=None)
    ledger.reinstate(moderator, duplicate.contribution, beside=kept.contribution)
    # A ban that spared it for the duplicate's sake may just have hidden it.
    kept, duplicate = _locked(merge)
    # A filled field that someone has corrected since is theirs now.
    record = {f: value for f, value in kept.record.items() if merge.filled.get(f) != value}
    record = filling.without_title(merge, record)
    _revise(kept, Revision(record=record, cause=Cause.UNDONE, author=moderator))
    merge.moved, merge.filled, merge.merged_at = {}, {}, None
    merge.save()
    ledger.close_moot_about([kept.contribution_id, duplicate.contribution_id])
    _announce_undoing(kept, duplicate, moderator)


def _announce_undoing(kept: Citation, duplicate: Citation, moderator: Member | None) -> None:
    """Tell each contributor, or take back the news of the merge if they have yet to hear it."""
    records = {each.contribution.author: each for each in (kept, duplicate)}
    for author, record in records.items():
        if author is None:
            continue
        news = author.notifications.filter(event=MERGED.name, url=kept.get_absolute_url())
        if not newest(news).filter(UNSEEN).delete()[0]:
            url = record.contribution.get_absolute_url()
            UNMERGED.send([author], actor=moderator, subject=str(kept), url=url)


def _locked(merge: Merge) -> tuple[Citation, Citation]:
    ledger.lock_all([merge.kept.contribution, merge.duplicate.contribution])
    fresh = Citation.objects.select_related("contribution")
    return fresh.get(pk=merge.kept_id), fresh.get(pk=merge.duplicate_id)


def _revise(kept: Citation, revision: Revision) -> None:
    if citations.store_version(kept, revision):
        ledger.refresh_summary(kept)
    else:
        # Its tags, translations and attributions have changed even so.
        index.update([kept])
        people.update_credits([kept])


keep_old_names(__name__, gaps="find_missing_fields")
