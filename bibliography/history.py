"""A citation's versions, and which of them a visitor may read."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from bibliography.changes import Change
from bibliography.formats import Record
from bibliography.models import Citation
from bibliography.models.revisions import Cause, Revision
from escrutinio import bulk
from moderation.models import State
from moderation.permissions import Visitor, can_moderate


@dataclass(frozen=True)
class HistoryEntry:
    revision: Revision
    # Since the last version that the visitor may read. None for the first of those.
    change: Change | None
    # False where who and why belong to a step that the visitor may not see, or a banned member.
    is_explained: bool

    @property
    def is_by_contributor(self) -> bool:
        """Whether naming its author would tell who contributed the citation."""
        return self.revision.author_id == self.revision.citation.contribution.author_id


def store_revision(citation: Citation, successor: Revision) -> None:
    """Store a citation's next version."""
    store_revisions([(citation, successor)])


def store_revisions(successors: Sequence[tuple[Citation, Revision]]) -> None:
    """Store citations' next versions. A first is stored only now, so that imports write none."""
    works = {citation.pk: citation for citation, _successor in successors}
    present = revisions_at((pk, citation.version) for pk, citation in works.items())
    stored = dict(present.values_list("citation", "pk"))
    bulk.update(
        Revision, ["was_public"], "id", [(works[w].is_public, pk) for w, pk in stored.items()]
    )
    for citation, successor in successors:
        successor.citation, successor.version = citation, citation.version + 1
    firsts = [_first(citation) for pk, citation in works.items() if pk not in stored]
    bulk.create([*firsts, *(successor for _citation, successor in successors)])


def revisions_at(versions: Iterable[tuple[int, int]]) -> QuerySet[Revision]:
    """Select stored versions, each given as its citation's id and its number."""
    by_number = defaultdict(list)
    for pk, number in versions:
        by_number[number].append(pk)
    wanted = Q(pk__in=[])
    for number, ids in by_number.items():
        wanted |= Q(citation__in=bulk.listed(ids), version=number)
    return Revision.objects.filter(wanted)


def record_at(visitor: Visitor, citation: Citation, version: int) -> Record | None:
    if version == citation.version:
        return dict(citation.record)
    found = citation.revisions.filter(version=version).first()
    if found is None:
        return None
    may_read = found.was_public or can_moderate(visitor) or _is_contributor(visitor, citation)
    return found.record if may_read else None


def entries(visitor: Visitor, citation: Citation) -> list[HistoryEntry]:
    """List a citation's versions, newest first, for a visitor who may see the citation itself."""
    stored = citation.revisions.select_related("author", "suggestion__contribution")
    revisions = list(stored.filter(version__lte=citation.version).order_by("version"))
    found: list[HistoryEntry] = []
    last = None
    for revision in revisions or [_first(citation)]:
        if not (can_moderate(visitor) or _is_open(revision, citation)):
            continue
        change = Change.between(last.record, revision.record) if last else None
        if change is None or change:
            follows_on = revision.version == (last.version if last else 0) + 1
            is_banned = revision.author is not None and revision.author.banned_at is not None
            is_explained = follows_on and (can_moderate(visitor) or not is_banned)
            found.append(HistoryEntry(revision, change, is_explained))
        last = revision
    return found[::-1]


def _is_contributor(visitor: Visitor, citation: Citation) -> bool:
    """Whether the visitor contributed it, and may still be editing it."""
    is_theirs = visitor.is_authenticated and citation.contribution.author_id == visitor.pk
    return is_theirs and not citation.is_public


def _is_open(revision: Revision, citation: Citation) -> bool:
    suggestion = revision.suggestion if revision.cause == Cause.SUGGESTED else None
    if suggestion and suggestion.contribution.state != State.APPROVED:
        return False
    return revision.was_public or revision.version == citation.version


def _first(citation: Citation) -> Revision:
    return Revision(
        citation=citation,
        version=citation.version,
        record=citation.record,
        cause=Cause.CONTRIBUTED,
        author_id=citation.contribution.author_id,
        created_at=citation.contribution.submitted_at,
        was_public=citation.is_public,
    )
