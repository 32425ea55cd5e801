from dataclasses import dataclass
from typing import Any

from reputation.engine.options import (
    Bounds,
    Options,
    above,
    above_or_null,
    between,
    share,
    whole,
    within,
)

# The middle of the scale: what is assumed where nothing is known.
IGNORANCE = 50.0


def _share_or_off() -> Any:
    return within(Bounds(0, 1), "a number from 0 to 1, or null", default=None, or_null=True)


@dataclass(frozen=True, kw_only=True)
class ArmOptions(Options):
    # The paper's k, zeta, alpha and epsilon. From 50 up, zeta would let no newcomer be heard.
    min_opinions: int = whole(1, default=2)
    min_reputation: float = within(
        Bounds(0, IGNORANCE, excludes_maximum=True), "a number from 0 to below 50", default=30
    )
    coauthor_exponent: float = between(0, 100, default=1)
    tolerance: float = above(0, default=0.1)
    # How many other opinions of a work each one is compared with.
    max_peers: int = whole(1, default=16)

    # The countermeasures of section 4, all off by default: eta, xi, a, lambda and the window.
    min_expertise: float | None = _share_or_off()
    verified_share: float | None = _share_or_off()
    pretrust: float = within(
        Bounds(0, 1, excludes_maximum=True), "a number from 0 to below 1", default=0
    )
    trusted_bonus: float = share(default=1)
    memory_days: float | None = above_or_null(0, default=None)
    short_memory_share: float = share(default=0.25)
