"""What this app contributes to the ledger."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bibliography import changes, citations, people
from bibliography.duplicates import likely, tasks
from bibliography.formats import markup
from bibliography.identifiers import advice, checks
from bibliography.likely_people import tasks as people_tasks
from bibliography.merging import filling
from bibliography.models import Citation
from bibliography.relations import tasks as relation_tasks
from bibliography.search import site_facets
from bibliography.site_fields import showing
from bibliography.work_kinds import Sentence, WorkKind
from moderation import kinds, ledger
from moderation.models import Batch, Contribution, Member
from moderation.permissions import Visitor

# Beside its creators, what tells a work from another of the same title.
_TELLING_FIELDS = ("issued", "container-title", "publisher", "edition", "volume", "issue", "page")


@kinds.register
class CitationKind(WorkKind[Citation]):
    name = "citation"
    label = _("Citation")
    template = "bibliography/kinds/citation.html"
    earns_as = "citation"
    sentence_joins = ("citation__merged_into",)
    edit_route = "edit_citation"
    merged_into_field = "merged_into"
    hides_in_bulk = True
    model = Citation

    def sentence(self, contribution: Contribution) -> Sentence:
        return Sentence(gettext("%(actor)s added %(work)s."))

    def summary(self, content: Citation) -> str:
        return str(content)

    def text(self, content: Citation) -> str:
        return changes.words(content.record)

    def url(self, content: Citation) -> str:
        return content.get_absolute_url()

    def detail(self, content: Citation) -> str:
        record = content.record
        fields = [name for name in (people.creators(record)[0], *_TELLING_FIELDS) if name in record]
        return " · ".join(markup.plain(changes.as_text(name, record[name])) for name in fields)

    def resend_url(self, content: Citation) -> str:
        return reverse("resend_citation", args=[content.pk])

    def language(self, content: Citation) -> str:
        return content.language

    def gather(self, visitor: Visitor, contents: Sequence[Citation]) -> dict[int, dict[str, Any]]:
        """Find each pending record's likely duplicates, registry's advice and public fields."""
        pending = [each for each in contents if each.contribution.is_pending]
        if not pending:
            return {}
        duplicates, advised = (
            self.likely_duplicates(visitor, pending),
            advice.for_citations(pending),
        )
        public = site_facets.public_fields()
        return {
            each.pk: {
                "duplicates": duplicates.get(each.pk, []),
                "advice": advised[each.pk],
                "public_fields": showing.rows(each, public),
            }
            for each in pending
        }

    def likely_duplicates(
        self, visitor: Visitor, contents: Sequence[Citation]
    ) -> dict[int, list[likely.LikelyDuplicate]]:
        return likely.for_citations(contents, visitor)

    def spared_from_withdrawal(self, batch: Batch) -> QuerySet[Citation]:
        """Return the works that stay when their batch is withdrawn.

        A work from elsewhere that was merged into one of these would vanish with it.
        """
        merged = ledger.reinstatable(ledger.merged_away().exclude(batch=batch))
        return Citation.objects.filter(contribution__in=merged.values("kept"))

    def store(self, contents: Sequence[Citation]) -> None:
        citations.store_drafts(contents)

    def publish(self, contents: Sequence[Citation]) -> None:
        citations.set_public(contents, public=True)

    def retract(self, contents: Sequence[Citation]) -> None:
        citations.set_public(contents, public=False)

    def take_out_of_view(self, contributions: QuerySet[Contribution]) -> None:
        citations.take_out_of_view(Citation.objects.filter(contribution__in=contributions))

    def follow_duplicates(self, contents: Sequence[Citation]) -> None:
        for duplicate in contents:
            filling.follow_duplicate(duplicate)

    def after_change(
        self, contributions: Sequence[Contribution], actor: Member | None, before: Mapping[int, str]
    ) -> None:
        likely.follow_the_queue(contributions, before)
        checks.request(contributions)
        tasks.scan_after_import(contributions)
        relation_tasks.scan_after_import(contributions)
        people_tasks.scan_after_import(contributions)
