"""Which other ratings of its work each rating is compared with."""

import numpy as np
from numpy.typing import NDArray

from reputation.engine.backends.arm.panels import Votes
from reputation.engine.backends.arm.records import Ratings
from reputation.engine.evidence import Ints
from reputation.engine.grouping import ranges, starts

# Where a rating's ring starts, how many other experts sit in it, how many of those come before
# the rating, and whether its own rater has a seat. One record, as they are read in no order.
PLACE = np.dtype([(name, np.int32) for name in ("start", "others", "before", "seated")])


class Rings:
    """Each work's experts in a ring, in the order of their opinions."""

    def __init__(self, ratings: Ratings, max_peers: int) -> None:
        self.opinion, self.max_peers = ratings.value, min(max_peers, len(ratings.value))
        first = np.flatnonzero(starts(ratings.work))
        raters = np.diff(first, append=len(ratings.work))
        # Complex numbers sort by their real part first; on rows so nearly in order, at little cost.
        key = np.empty(len(ratings.work), np.complex128)
        key.real, key.imag = first.repeat(raters), ratings.value
        order = np.argsort(key, kind="stable")
        seated = ratings.expert[order]
        experts = order[seated]
        self.member = ratings.member[experts].astype(np.int32)
        # Side by side, as they are read together.
        self.said = np.column_stack([ratings.value[experts], ratings.weight[experts]])

        seat = np.cumsum(seated, dtype=np.int32) - seated
        self.places = np.empty(len(order), PLACE)
        self.places["start"] = start = seat[first].repeat(raters)
        self.places["others"] = np.diff(seat[first], append=len(experts)).repeat(raters)
        self.places["others"] -= ratings.expert
        self.places["before"][order] = seat - start
        self.places["seated"] = ratings.expert

    def peers(self) -> NDArray[np.int32]:
        """How many votes each rating gets."""
        peers: NDArray[np.int32] = np.minimum(self.places["others"], self.max_peers)
        return peers

    def similarities(self, ratings: Ints, subject: Ints) -> Votes:
        """The peers' votes on each of these ratings, under the subject that stands beside it."""
        places = self.places.take(ratings)
        start, others, before = (places[n].astype(np.int64) for n in ("start", "others", "before"))
        peers = np.minimum(others, self.max_peers)
        seat = ranges(start, peers)
        if len(crowded := np.flatnonzero(others > peers)):
            # Even steps round the ring, so that the few span the range of opinion.
            step, many = np.arange(self.max_peers), others[crowded, None]
            ahead = (2 * step + 1) * many // (2 * self.max_peers)
            rows = (np.cumsum(peers) - peers)[crowded, None] + step
            seat[rows] = start[crowded, None] + (before[crowded, None] + ahead) % many
        # So far the seats were counted without the rater's own.
        seat += seat >= (start + np.where(places["seated"], before, others)).repeat(peers)
        value, weight = self.said.take(seat, axis=0).T
        apart = value - self.opinion.take(ratings).repeat(peers)
        return Votes(
            subject=subject.repeat(peers),
            judge=self.member.take(seat).astype(np.int64),
            value=100 - np.abs(apart),
            weight=weight,
            direct=np.zeros(len(seat), np.bool_),
        )
