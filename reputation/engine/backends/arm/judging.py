"""Equation 3: who judges what, in one dimension."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reputation.engine.backends.arm.panels import Panel, Votes
from reputation.engine.backends.arm.records import Ratings, Reviews, Statements, Verdicts
from reputation.engine.backends.arm.rings import Rings
from reputation.engine.evidence import NO_ID, Ints
from reputation.engine.grouping import groups, rows_of, stable_order
from reputation.engine.tables import among, positions

# Judgements outnumber ratings many times. Made a batch at a time, they stay in the CPU's cache.
BATCH = 2048


class Judging:
    """A member's rating of a work and their review of it are judged as one assessment.

    The first assessments are the ratings, row for row. Reviews that have no rating follow.
    """

    def __init__(
        self, ratings: Ratings, reviews: Reviews, verdicts: Verdicts, members: int, max_peers: int
    ) -> None:
        self.members, self.ratings, self.rings = members, ratings, Rings(ratings, max_peers)
        rated = ratings.keys(members)
        reviewed, review_key, _ = groups(reviews.keys(members))
        assessment = positions(rated, reviewed)
        unrated = np.flatnonzero(assessment == NO_ID)
        assessment[unrated] = len(rated) + np.arange(len(unrated))
        self.assessment_of_review = assessment[review_key]
        first_review = np.full(len(reviewed), len(review_key))
        np.minimum.at(first_review, review_key, np.arange(len(review_key)))
        alone = reviews[first_review[unrated]]
        self.assessments = Statements(
            work=np.append(ratings.work, alone.work),
            member=np.append(ratings.member, alone.member),
            made_at=np.append(ratings.made_at, alone.made_at),
        )

        heard = verdicts[among(rated[ratings.expert], verdicts.keys(members))]
        about = heard.work * members + heard.reviewer
        rating, review = positions(rated, about), positions(reviewed[unrated], about)
        subject = np.where(review == NO_ID, rating, len(rated) + review)
        known = np.flatnonzero(subject != NO_ID)
        self.direct = Votes(
            subject=subject,
            judge=heard.member,
            value=heard.value,
            weight=heard.weight,
            direct=np.ones(len(subject), np.bool_),
        )[known[stable_order(subject[known])]]
        self.is_judged = np.zeros(len(self.assessments.member), np.bool_)
        self.is_judged[self.direct.subject] = True

    def of_reviews(self) -> Panel:
        chosen = self.assessment_of_review
        votes = self._batches(chosen, np.arange(len(chosen)))
        return Panel(votes, len(chosen), self.members, self._most_votes(chosen), repeats=False)

    def of_reviewers(self, since: float) -> Panel:
        chosen = stable_order(self.assessments.member)
        if since > self.assessments.made_at.min(initial=np.inf):
            chosen = chosen[self.assessments.made_at[chosen] >= since]
        votes = self._batches(chosen, self.assessments.member[chosen])
        return Panel(votes, self.members, self.members, self._most_votes(chosen))

    def _most_votes(self, chosen: Ints) -> int:
        times = np.bincount(chosen, minlength=len(self.is_judged))
        peers = times[: len(self.ratings.work)] * self.rings.peers()
        return int(peers.sum() + times[self.direct.subject].sum())

    def _batches(self, chosen: Ints, subject: Ints) -> Iterator[Votes]:
        """The votes on the chosen assessments, each counted towards its subject."""
        cuts = np.unique(np.searchsorted(subject, subject[BATCH::BATCH]))
        return map(self._votes, np.split(chosen, cuts), np.split(subject, cuts))

    def _votes(self, chosen: Ints, subject: Ints) -> Votes:
        rated = np.flatnonzero(chosen < len(self.ratings.work))
        votes = self.rings.similarities(chosen[rated], rated)
        if len(judged := np.flatnonzero(self.is_judged[chosen])):
            votes = self._overruled(votes, chosen, judged)
        return replace(votes, subject=subject.take(votes.subject))

    def _overruled(self, votes: Votes, chosen: Ints, judged: Ints) -> Votes:
        """A direct judgement takes the place of its judge's similarity, or is added."""
        rows, counts = rows_of(self.direct.subject, chosen[judged])
        direct = replace(self.direct[rows], subject=judged.repeat(counts))
        contested, _ = rows_of(votes.subject, judged)
        rival = positions(self._pairs(direct), self._pairs(votes[contested]))
        rows, winners = contested[rival != NO_ID], rival[rival != NO_ID]
        votes.value[rows], votes.weight[rows] = direct.value[winners], direct.weight[winners]
        votes.direct[rows] = True
        added = np.delete(np.arange(len(direct.subject)), winners)
        return _joined(votes, direct[added]) if len(added) else votes

    def _pairs(self, votes: Votes) -> Ints:
        return votes.subject * self.members + votes.judge


def _joined(votes: Votes, more: Votes) -> Votes:
    """Still in the order of their subjects."""
    places = np.searchsorted(votes.subject, more.subject)
    return Votes(
        **{name: np.insert(each, places, getattr(more, name)) for name, each in vars(votes).items()}
    )
