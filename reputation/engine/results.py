"""What a backend answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reputation.engine.evidence import Flags, Floats, Ints

# Evidence with less than this share of the weight leaves a score where the model started it.
NEGLIGIBLE = 0.01


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """The scores that a member must exceed to earn each role."""

    collaborator: float
    moderator: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Standing:
    # One for each row of `Evidence.members`.
    scores: Floats
    thresholds: Thresholds


@dataclass(frozen=True, kw_only=True, eq=False)
class Parts:
    """Shares of members' scores that have one reason, a row each."""

    # A short ASCII word, which the backend's template turns into a sentence.
    reason: str
    member: Ints
    # NO_ID where a part is about no one contribution.
    contribution: Ints
    points: Floats
    # Named columns of the figures behind the points; NaN where one is unknown.
    factors: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class Shares:
    """Shares of quality scores that have one reason, a row each."""

    # A short ASCII word, which the backend's template turns into a sentence.
    reason: str
    subject: Ints
    dimension: Ints
    points: Floats
    # Whose opinion, and about which contribution, the share stems from; NO_ID where none.
    member: Ints
    contribution: Ints
    # Named columns of the figures behind the points; NaN where one is unknown.
    factors: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class Scores:
    """Scores from 0 to 100, a row for each subject and dimension. One with no row is unknown."""

    subject: Ints
    dimension: Ints
    # NaN where there are opinions, but too few to tell.
    value: Floats
    # How many opinions it rests on.
    count: Ints
    # The lower and upper ends of each 90% interval, from a backend that knows how sure it is.
    interval: tuple[Floats, Floats] | None = None
    # Why each known score is what it is: its shares add up to it.
    shares: Sequence[Shares] = ()
    # Which values are only what the model assumes before any evidence. The site shows none of them.
    is_prior: Flags | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Quality:
    """A backend's scores of works, reviews, reviewers and authors.

    Works and reviews are known by their contributions. None is what a backend does not score.
    """

    works: Scores
    reviews: Scores | None = None
    reviewers: Scores | None = None
    authors: Scores | None = None
