from collections.abc import Collection, Sequence

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext, gettext_lazy

from bibliography.merging import works
from bibliography.models.merges import Merge
from bibliography.work_kinds import WorkKind
from escrutinio import bulk
from moderation import kinds
from moderation.models import Concealment, Member

_NOT_PUBLIC = gettext_lazy("One of these records is not public, or has been merged already.")


@kinds.register
class MergeKind(WorkKind[Merge]):
    name = "merge"
    label = gettext_lazy("Merge of duplicates")
    template = "bibliography/merging/_kind.html"
    earns_as = "merge"
    is_an_act = True
    moot_reasons = (_NOT_PUBLIC,)
    compared_fields = ("kept", "duplicate", "fills_gaps")
    model = Merge

    def summary(self, content: Merge) -> str:
        return gettext("Merge of a duplicate into %(work)s") % {"work": content.kept}

    def opening(self, content: Merge) -> str:
        return str(content.kept)

    def detail(self, content: Merge) -> str:
        return f"#{content.duplicate_id} {content.duplicate}"

    def url(self, content: Merge) -> str:
        return content.kept.get_absolute_url()

    def language(self, content: Merge) -> str:
        return content.kept.language

    def target_id(self, content: Merge) -> int:
        return content.kept.contribution_id

    def needs_moderator(self, content: Merge) -> bool:
        return True

    def queryset(self) -> QuerySet[Merge]:
        causes = Concealment.objects.in_force().filter(contribution__citation=OuterRef("duplicate"))
        merges = Merge.objects.annotate(hides_duplicate=Exists(causes))
        return merges.select_related("kept", "duplicate")

    def check_vote(self, voter: Member, content: Merge, *, approves: bool) -> None:
        if approves:
            works.check(content.kept, content.duplicate)

    def depends_on(self, target_ids: Collection[int]) -> Q:
        ids = bulk.listed(target_ids)
        return Q(kept__contribution__in=ids) | Q(duplicate__contribution__in=ids)

    def why_moot(self, content: Merge) -> str:
        if content.kept.is_public and content.duplicate.is_public:
            return ""
        return str(_NOT_PUBLIC)

    def publish(self, contents: Sequence[Merge]) -> None:
        for merge in contents:
            works.apply(merge)

    def undo(self, contents: Sequence[Merge], actor: Member | None) -> None:
        for merge in reversed(contents):
            works.take_back(merge, actor)
