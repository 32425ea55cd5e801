"""Contributions made ready for a page, in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects
from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from moderation import kinds, permissions, voting
from moderation.approval import Tally
from moderation.kinds import Kind
from moderation.models import Concealment, Content, Contribution, Vote
from moderation.permissions import Visitor
from moderation.queue.desk import Desk


@dataclass(frozen=True)
class Item:
    contribution: Contribution
    kind: Kind[Any]
    content: Content
    tally: Tally
    desk: Desk

    @property
    def visitor(self) -> Visitor:
        return self.desk.visitor

    @property
    def url(self) -> str:
        return self.kind.url(self.content)

    @property
    def edit_url(self) -> str:
        """Where this visitor can edit it before approving, if anywhere."""
        route = self.kind.edit_route
        return reverse(route, args=[self.content.pk]) if route and self.desk.is_moderators else ""

    @property
    def is_own(self) -> bool:
        return self.visitor.is_authenticated and self.contribution.author_id == self.visitor.pk

    @property
    def is_blind(self) -> bool:
        """Whether the page must not tell who contributed it."""
        return self.desk.hides_author_of(self.contribution)

    @property
    def hides_votes(self) -> bool:
        return self.contribution.is_pending and self.desk.votes_are_secret

    @property
    def shows_reasons(self) -> bool:
        """Reasons are written for the contributor and for other deciders, not for the world."""
        return self.is_own or permissions.can_review(self.visitor) or self.contribution.is_pending

    @property
    def votes(self) -> list[Vote]:
        cast = self.contribution.votes.all()
        return [vote for vote in cast if not self.hides_votes or vote.voter_id == self.visitor.pk]

    @property
    def waiting_for(self) -> str:
        return voting.status(self.contribution, self.tally)

    @property
    def can_decide(self) -> bool:
        has_voted = any(vote.voter_id == self.visitor.pk for vote in self.votes)
        return permissions.can_decide(self.visitor, self.contribution) and (
            self.desk.is_moderators or not has_voted
        )

    @property
    def can_undo(self) -> bool:
        return permissions.can_undo(self.visitor, self.contribution, self.votes)

    @property
    def can_withdraw(self) -> bool:
        return permissions.can_withdraw(self.visitor, self.contribution)


def items_for(visitor: Visitor, contributions: Iterable[Contribution]) -> list[Item]:
    listed = list(contributions)
    votes = Prefetch("votes", Vote.objects.current().select_related("voter").order_by("pk"))
    concealments = Prefetch("concealments", Concealment.objects.in_force().order_by("pk"))
    prefetch_related_objects(listed, "author", votes, concealments)
    contents = {c.contribution_id: c for _, loaded in kinds.load(listed) for c in loaded}
    # The tally of what is decided is seldom asked for.
    tallies: dict[int, Any] = {c.pk: SimpleLazyObject(partial(voting.tally, c)) for c in listed}
    tallies |= voting.tallies([c for c in listed if c.is_pending])
    desk = Desk(visitor)
    return [Item(c, kinds.named(c.kind), contents[c.pk], tallies[c.pk], desk) for c in listed]


def __getattr__(name: str) -> dict[str, str]:
    # A released name. It is worked out when asked for, since kinds register after this is imported.
    if name != "EDIT_ROUTES":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return {kind.name: kind.edit_route for kind in kinds.registered() if kind.edit_route}
