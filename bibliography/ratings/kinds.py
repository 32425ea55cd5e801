from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bibliography.models.ratings import Mark, Rating
from bibliography.ratings import scale
from bibliography.work_kinds import FollowUpKind, Sentence
from escrutinio.switches import RATINGS
from moderation import kinds
from moderation.models import Contribution


@kinds.register
class RatingKind(FollowUpKind[Rating]):
    name = "rating"
    label = _("Rating")
    template = "bibliography/ratings/kind.html"
    earns_as = "rating"
    hides_in_bulk = True
    one_per = ("member",)
    author_can_withdraw = True
    switch = RATINGS
    model = Rating

    def sentence(self, contribution: Contribution) -> Sentence:
        return Sentence(gettext("%(actor)s rated %(work)s."))

    def summary(self, content: Rating) -> str:
        return f"{scale.as_text(content.stars)} {content.citation}"

    def url(self, content: Rating) -> str:
        return f"{content.citation.get_absolute_url()}#rating"

    def queryset(self) -> QuerySet[Rating]:
        marks = Mark.objects.select_related("dimension").order_by("dimension")
        return super().queryset().prefetch_related(Prefetch("marks", marks))
