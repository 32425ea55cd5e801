from collections.abc import Sequence

from allauth.socialaccount.models import SocialAccount
from django.db.models import OuterRef, Prefetch, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from bibliography.models import AuthorshipClaim
from moderation import kinds
from moderation.models import State


@kinds.register
class AuthorshipKind(kinds.Kind[AuthorshipClaim]):
    name = "authorship"
    label = _("Authorship claim")
    template = "bibliography/discovery/claim.html"
    substance = ("citation", "person")
    model = AuthorshipClaim
    stays_the_authors = True

    def needs_moderator(self, content: AuthorshipClaim) -> bool:
        return True

    def summary(self, content: AuthorshipClaim) -> str:
        return str(content)

    def url(self, content: AuthorshipClaim) -> str:
        return content.citation.get_absolute_url()

    def target_id(self, content: AuthorshipClaim) -> int:
        return content.citation.contribution_id

    def publish(self, contents: Sequence[AuthorshipClaim]) -> None:
        """Nothing is derived from a claim: pages read its state from the ledger."""

    def retract(self, contents: Sequence[AuthorshipClaim]) -> None:
        """Nor, then, is there anything to take back."""

    def queryset(self) -> QuerySet[AuthorshipClaim]:
        live = AuthorshipClaim.objects.filter(
            contribution__state__in=(State.PENDING, State.APPROVED)
        ).select_related("contribution__author")
        # A prefetch would be lost when `kinds.load` puts the caller's contribution in place.
        ids = SocialAccount.objects.filter(provider="orcid", user=OuterRef("contribution__author"))
        first = Subquery(ids.order_by("pk").values("uid")[:1])
        claims = AuthorshipClaim.objects.annotate(orcid=first)
        return claims.select_related("citation", "person").prefetch_related(
            Prefetch("person__claims", live.order_by("pk"), to_attr="live_claims")
        )
