from collections.abc import Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from bibliography.models import Tagging
from bibliography.search import index
from bibliography.tags import services
from moderation import kinds


@kinds.register
class TagKind(kinds.Kind[Tagging]):
    name = "tag"
    label = _("Tag")
    template = "bibliography/tags/_kind.html"
    stays_the_authors = True
    substance = ("citation", "name")
    model = Tagging

    def summary(self, content: Tagging) -> str:
        return f"{content.name} · {content.citation}"

    def text(self, content: Tagging) -> str:
        return content.name

    def url(self, content: Tagging) -> str:
        return f"{content.citation.get_absolute_url()}#tags"

    def target_id(self, content: Tagging) -> int:
        return content.citation.contribution_id

    def queryset(self) -> QuerySet[Tagging]:
        return Tagging.objects.select_related("citation")

    def publish(self, contents: Sequence[Tagging]) -> None:
        services.attach(contents)
        index.reload(tagging.citation_id for tagging in contents)

    def retract(self, contents: Sequence[Tagging]) -> None:
        Tagging.objects.filter(pk__in=[tagging.pk for tagging in contents]).update(tag=None)
        index.reload(tagging.citation_id for tagging in contents)
