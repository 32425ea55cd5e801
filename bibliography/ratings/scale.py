"""Between stars and the scale of scores, 0 to 100, where each star is the middle of a fifth."""

from bibliography.models.ratings import STARS

_BAND = 100 / len(STARS)


def to_score(stars: float) -> float:
    return (stars - 0.5) * _BAND


def to_stars(score: float) -> float:
    return min(max(score / _BAND + 0.5, STARS[0]), STARS[-1])


def judgement_to_stars(score: float) -> float:
    """Convert a review's or a reviewer's score, on which Poor is 0 and Excellent is 100."""
    return STARS[0] + score * (STARS[-1] - STARS[0]) / 100


def as_text(stars: float) -> str:
    """Write a rating to the nearest whole star, as in ★★★★☆."""
    return ("★" * int(stars + 0.5)).ljust(len(STARS), "☆")
