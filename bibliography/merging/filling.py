"""What a kept record takes from its duplicate, and gives up while a ban or a report hides that."""

from bibliography import citations
from bibliography.duplicates import agreement, translated
from bibliography.duplicates.profiles import Profile
from bibliography.formats import Record, other_forms
from bibliography.models import Citation
from bibliography.models.merges import Merge
from bibliography.models.revisions import Cause, Revision
from moderation import ledger

# In `Merge.moved`: the names of the filled fields that are taken out for now.
_WITHHELD = "filled.withheld"
# In `Merge.moved`: the duplicate's title, if the kept record took it as a parallel title.
_TITLE = "filled.parallel-title"


def title_to_keep(kept: Record, duplicate: Record) -> str:
    """Return the duplicate's title if it translates the kept record's, and would be lost."""
    title: str = duplicate.get("title", "")
    if "title" not in kept or title in (kept["title"], *other_forms.parallel_titles(kept)):
        return ""
    pair = Profile.of(kept), Profile.of(duplicate)
    is_unlike = agreement.titles(*pair) < agreement.Titles.EXTENDED
    return title if is_unlike and translated.is_one_article(*pair) else ""


def take_title(merge: Merge, record: Record, duplicate: Record) -> Record:
    """Return the kept record with the duplicate's translated title, and note that in the merge."""
    if not (title := title_to_keep(record, duplicate)):
        return record
    merge.moved[_TITLE] = [title]
    return other_forms.with_parallel_title(record, title)


def without_title(merge: Merge, record: Record) -> Record:
    """Return the kept record without the title that `take_title` gave it."""
    for title in merge.moved.get(_TITLE, ()):
        record = other_forms.without_parallel_title(record, title)
    return record


def follow_duplicate(duplicate: Citation) -> None:
    """Take out what a hidden duplicate filled in, or put that back once it stands again."""
    if not (merge := _merge_of(duplicate.pk)):
        return
    if duplicate.contribution.concealments.in_force().exists():
        _withhold(merge, merge.filled, with_title=True)
    else:
        _put_back(merge, merge.filled, with_title=True)


def _merge_of(duplicate_id: int) -> Merge | None:
    merges = Merge.objects.filter(duplicate=duplicate_id).exclude(merged_at=None)
    return merges.select_related("kept__contribution").first()


def _withhold(merge: Merge, fields: Record, *, with_title: bool = False) -> None:
    record = merge.kept.record
    # A field that someone has corrected since is theirs now.
    gone = {f: v for f, v in fields.items() if record.get(f) == merge.filled.get(f) == v}
    withheld = {*merge.moved.get(_WITHHELD, ()), *gone}
    if with_title and (plain := without_title(merge, record)) != record:
        record, withheld = plain, withheld | {_TITLE}
    _store(merge, {f: v for f, v in record.items() if f not in gone}, withheld)
    # A later merge may have passed them on.
    if gone and (onward := _merge_of(merge.kept_id)):
        _withhold(onward, gone)


def _put_back(merge: Merge, fields: Record, *, with_title: bool = False) -> None:
    withheld = set(merge.moved.get(_WITHHELD, ()))
    back = {f: v for f, v in fields.items() if f in withheld and merge.filled[f] == v}
    record = back | merge.kept.record
    if with_title and _TITLE in withheld:
        record = other_forms.with_parallel_title(record, *merge.moved[_TITLE])
        withheld.remove(_TITLE)
    _store(merge, record, withheld - back.keys())
    onward = _merge_of(merge.kept_id)
    if back and onward and not merge.kept.contribution.concealments.in_force().exists():
        _put_back(onward, back)


def _store(merge: Merge, record: Record, withheld: set[str]) -> None:
    merge.moved[_WITHHELD] = sorted(withheld)
    merge.save(update_fields=["moved"])
    # With no author, since whoever hid the duplicate may have been its reporter.
    if citations.store_version(merge.kept, Revision(record=record, cause=Cause.EDITED)):
        ledger.refresh_summary(merge.kept)
