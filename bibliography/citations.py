"""Adding and editing citations. Pages, the API and commands all come through here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import Case, Q, QuerySet, Value, When
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography import faults, history, people
from bibliography.changes import Change
from bibliography.duplicates import certain, likely
from bibliography.field_uses import private
from bibliography.formats import Record, dates, languages, markup, names
from bibliography.formats.records import RecordError, check_size
from bibliography.models import Citation, Credit
from bibliography.models.citations import SORT_KEY_LENGTH, month_day_of
from bibliography.models.revisions import Cause, Revision
from bibliography.search import index
from bibliography.search.folding import fold_name
from escrutinio import bulk
from escrutinio.prepared import prepared
from moderation import ledger, limits
from moderation.errors import AlreadyRejected, Conflict, NotAllowed, Refusal
from moderation.models import Batch, Member, State
from moderation.permissions import Visitor, can_resend

# The other columns, such as the score, have writers that do not wait for an edit.
EDITED_COLUMNS = (
    *("record", "version", "updated_at", "type", "year", "month_day", "language"),
    *("sort_title", "sort_author", "fingerprint", "former_sets", "faults", "detected_language"),
)


class AlreadyListed(Conflict):
    def __init__(self, existing: Citation) -> None:
        super().__init__(
            _("This work is already in the bibliography.")
            if existing.is_public
            else _("You have already contributed this work. It is waiting for a decision.")
        )
        self.existing = existing


class MergedAway(Conflict):
    def __init__(self, kept: Citation) -> None:
        message = _("This record was merged into “%(work)s”. Make your change there: %(address)s")
        super().__init__(message % {"work": kept, "address": kept.get_absolute_url()})


class Stale(Conflict):
    def __init__(self) -> None:
        super().__init__(_("Someone else edited this citation while you were working on it."))


def draft(record: Record) -> Citation:
    """A cleaned record as an unsaved citation, ready for the ledger."""
    return drafts([record])[0]


def drafts(records: Iterable[Record]) -> list[Citation]:
    # Working the defaults out afresh would be most of the cost of making an instance.
    defaults = [field.get_default() for field in Citation._meta.concrete_fields]
    return [_describe(Citation(*defaults), record) for record in records]


def add(
    author: Member | None, records: Iterable[Record], *, batch: Batch | None = None
) -> list[Citation]:
    """Contribute cleaned records, duplicates included. No author means the operator."""
    citations = drafts(records)
    ledger.submit(author, citations, batch=batch)
    return citations


def store_drafts(citations: Sequence[Citation]) -> None:
    """Save new citations, with any private values apart. The ledger alone calls this."""
    names, taken = private.private_names(), []
    for citation in citations:
        record, values = private.split(citation.record, names)
        taken.append(values)
        if values:
            _describe(citation, record)
    bulk.create(citations)
    private.keep({each.pk: values for each, values in zip(citations, taken, strict=True)})


def already_listed(member: Member, record: Record) -> Citation | None:
    """The public work, or the member's own pending one, that a cleaned record certainly is."""
    return certain.matching([certain.fingerprint(private.stripped(record))], member).first()


@transaction.atomic
def add_new(author: Member, record: Record) -> Citation:
    """Contribute one cleaned record, unless it is certainly there already."""
    if existing := already_listed(author, record):
        raise AlreadyListed(existing)
    return add(author, [record])[0]


@transaction.atomic
def resend(author: Member, citation: Citation, record: Record, *, version: int) -> Citation:
    """Change one's own pending, rejected or withdrawn citation, and put it to the deciders afresh.

    `version` is the one the author was looking at.
    """
    ledger.lock_for_author(author, citation.contribution)
    citation = Citation.objects.select_related("contribution").get(pk=citation.pk)
    contribution = citation.contribution
    check_can_resend(author, citation)
    if citation.version != version:
        raise Stale
    if record == citation.record and contribution.is_pending:
        raise Refusal(_("You have not changed anything."))
    if record == citation.record and contribution.state == State.REJECTED:
        raise AlreadyRejected(contribution.summary)
    twins = certain.matching([certain.fingerprint(private.stripped(record))], author)
    if existing := twins.exclude(pk=citation.pk).first():
        raise AlreadyListed(existing)
    if contribution.is_pending:
        # It takes no new place in the queue, but it is read, and checked with a registry, again.
        limits.spend(author, "contribute")
    store_version(citation, Revision(record=record, cause=Cause.EDITED, author=author))
    ledger.amend(author, citation)
    return citation


def check_can_resend(member: Member, citation: Citation) -> None:
    """Refuse, with the reason, a citation that the member cannot change and send again."""
    if citation.contribution.author_id != member.pk:
        raise NotAllowed(_("Only its author can change a contribution."))
    check_not_merged(citation)
    if citation.is_public:
        raise Conflict(_("This citation is published now. Suggest a correction to it instead."))
    if not can_resend(member, citation.contribution):
        raise Conflict(_("This has been decided meanwhile, and can no longer be changed."))


@transaction.atomic
def edit(
    editor: Member, citation: Citation, record: Record, *, version: int, reason: str = ""
) -> Citation:
    """Replace the record. `version` is the one the editor was looking at."""
    revision = Revision(record=record, cause=Cause.EDITED, reason=reason)
    return _revise(editor, _locked(editor, citation, version), revision)


@transaction.atomic
def edit_and_approve(
    editor: Member, citation: Citation, record: Record, *, version: int, reason: str = ""
) -> Citation:
    """Edit a citation and approve it, in one transaction, so that both happen or neither."""
    edited = edit(editor, citation, record, version=version, reason=reason)
    ledger.vote(editor, edited.contribution, approves=True)
    return Citation.objects.get(pk=citation.pk)


@transaction.atomic
def revert(
    editor: Member, citation: Citation, to: int, *, version: int, reason: str = ""
) -> Citation:
    """Bring an earlier version back as a new one. `version` is the latest the editor saw."""
    citation = _locked(editor, citation, version)
    record = history.record_at(editor, citation, to)
    if record is None:
        raise Refusal(_("This citation has no such version."))
    if record == citation.record:
        raise Refusal(_("The citation already reads as that version does."))
    check_fits(record)
    revision = Revision(record=record, cause=Cause.REVERTED, restores=to, reason=reason)
    return _revise(editor, citation, revision)


def store_version(citation: Citation, revision: Revision) -> list[str]:
    """Make an unsaved revision the locked citation's record, and name the fields that changed."""
    return store_versions([(citation, revision)]).get(citation.pk, [])


@transaction.atomic(savepoint=False)
def store_versions(versions: Sequence[tuple[Citation, Revision]]) -> dict[int, list[str]]:
    """Do as `store_version` does for several citations, at a fraction of the cost for each.

    Return the fields that changed, by the id of each citation that has any.
    """
    private.divert_all(versions)
    fields = {
        citation.pk: list(change.after)
        for citation, revision in versions
        if (change := Change.between(citation.record, revision.record))
    }
    versions = [(citation, revision) for citation, revision in versions if citation.pk in fields]
    history.store_revisions(versions)
    public = [(citation, citation.record) for citation, _next in versions if citation.is_public]
    for citation, revision in versions:
        sets = citation.sets
        _describe(citation, revision.record)
        if citation.is_public:
            _leave(citation, set(sets) - set(citation.sets))
        citation.version, citation.updated_at = revision.version, revision.created_at
    bulk.save([citation for citation, _next in versions], EDITED_COLUMNS)
    if public:
        renamed = [work for work, earlier in public if people.names_differ(work.record, earlier)]
        _refresh([citation for citation, _earlier in public], recredited=renamed)
        people.follow_all_corrections(public)
        ledger.close_moot_about([citation.contribution_id for citation, _earlier in public])
    return fields


def set_public(citations: Sequence[Citation], *, public: bool) -> None:
    """Publish or unpublish citations, and refresh what is derived from them.

    It follows a decision of the ledger, which alone calls this.
    """
    now = timezone.now()
    # Only what has been public can have proposals about it, so an import looks nothing up.
    known = [citation.contribution_id for citation in citations if citation.index_version]
    Citation.objects.filter(pk__in=bulk.ids_of(citations)).update(is_public=public, updated_at=now)
    for citation in citations:
        citation.is_public, citation.updated_at = public, now
    if not public:
        _leave_all_sets(citations)
    _refresh(citations, recredited=citations)
    ledger.close_moot_about(known)


def take_out_of_view(works: QuerySet[Citation]) -> None:
    """Unpublish many citations without reading their records. `set_public` must follow.

    Until then they stay in the word index and the likeness keys, whose readers also ask whether
    a work is public.
    """
    rows = list(works.values_list("pk", "type", "language", "former_sets"))
    departures = []
    for kind, language, former_sets in {row[1:] for row in rows}:
        sample = Citation(type=kind, language=language, former_sets=former_sets)
        _leave(sample, sample.sets)
        alike = Q(type=kind, language=language, former_sets=former_sets)
        departures.append(When(alike, then=Value(sample.former_sets)))
    ids = [row[0] for row in rows]
    index.touch(ids, is_public=False, updated_at=timezone.now(), former_sets=Case(*departures))
    Credit.objects.filter(citation__in=bulk.listed(ids)).delete()


def check_fits(record: Record) -> None:
    """Refuse a record that is too large. It is for one made of stored parts, and so not cleaned."""
    try:
        check_size(record)
    except RecordError as error:
        raise Conflict(str(error)) from error


def check_not_merged(citation: Citation) -> None:
    """Refuse a change made to one record's version, which means nothing for the record kept."""
    if citation.merged_into:
        raise MergedAway(citation.merged_into)


def _locked(editor: Member, citation: Citation, version: int) -> Citation:
    contribution = ledger.begin_edit(editor, citation.contribution)
    citation = Citation.objects.get(pk=citation.pk)
    citation.contribution = contribution
    check_not_merged(citation)
    if citation.version != version:
        raise Stale
    return citation


def _revise(editor: Member, citation: Citation, revision: Revision) -> Citation:
    revision.author = editor
    if fields := store_version(citation, revision):
        ledger.record_edit(editor, citation, fields=fields, reason=revision.reason)
    return citation


def _leave(citation: Citation, sets: Iterable[str]) -> None:
    left = {*citation.former_sets.split(), *sets}
    citation.former_sets = "".join(f"{each} " for each in sorted(left))


def _leave_all_sets(citations: Sequence[Citation]) -> None:
    alike = defaultdict(list)
    for citation in citations:
        _leave(citation, citation.sets)
        alike[citation.former_sets].append(citation.pk)
    for former_sets, ids in alike.items():
        Citation.objects.filter(pk__in=ids).update(former_sets=former_sets)


def _refresh(citations: Sequence[Citation], *, recredited: Sequence[Citation]) -> None:
    # The index comes first: its lock also keeps two writers from creating one person at once.
    index.update(citations)
    people.update_credits(recredited)
    likely.update(citations)


def _describe(citation: Citation, record: Record) -> Citation:
    """Set the record and the columns that follow from it."""
    title = record.get("title") or record.get("container-title", "")
    creators = " ".join(map(names.inverted, people.creators(record)[1][:3]))
    citation.record = record
    citation.type = record["type"]
    citation.year = dates.year_of(record)
    citation.month_day = month_day_of(record)
    citation.language = languages.language_code(record.get("language", ""))
    citation.sort_title = fold_name(markup.plain(title))[:SORT_KEY_LENGTH]
    citation.sort_author = fold_name(creators)[:SORT_KEY_LENGTH]
    citation.fingerprint = certain.fingerprint(record)
    citation.faults = faults.bits_of(record)
    citation.detected_language = None
    return citation


def visible_citation_or_404(visitor: Visitor, pk: int) -> Citation:
    """Fetch a citation that the visitor may see. Any other does not exist for them."""
    if public := _public(pk):
        return public[0]
    visible = Citation.objects.visible_to(visitor).select_related("contribution__author")
    citation: Citation = get_object_or_404(visible, pk=pk)
    return citation


@prepared
def _public(pk: int) -> QuerySet[Citation]:
    return Citation.objects.public().filter(pk=pk).select_related("contribution__author")
