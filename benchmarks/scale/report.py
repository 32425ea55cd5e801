"""Figures for both sizes side by side, each against its target."""

from collections.abc import Iterable
from dataclasses import dataclass

# Kerko 1.3 was timed on this many records, and we mean to be this many times faster.
KERKO_RECORDS, KERKO_FACTOR = 20_000, 15


@dataclass(frozen=True)
class Row:
    what: str
    small: float
    large: float
    max_ratio: float | None = None
    max_small: float | None = None
    yardstick: float | None = None

    def verdicts(self) -> list[tuple[str, bool]]:
        found = []
        if self.max_ratio:
            found.append((f"ratio ≤ {self.max_ratio}", self.large <= self.max_ratio * self.small))
        if self.max_small:
            found.append((f"small ≤ {self.max_small:.1f}", self.small <= self.max_small))
        return found


def print_table(rows: Iterable[Row], small: int, large: int) -> bool:
    """Return whether every target was met."""
    print(f"\n| | {small:,} | {large:,} | Ratio | Yardstick | Target |\n{'|---' * 6}|")
    all_met = True
    for row in rows:
        verdicts = row.verdicts()
        said = "; ".join(f"{aim}: {'met' if met else '**missed**'}" for aim, met in verdicts)
        figures = f"{row.small:,.1f} | {row.large:,.1f} | {row.large / row.small:.2f}"
        yardstick = f"{row.yardstick:.1f}" if row.yardstick else ""
        print(f"| {row.what} | {figures} | {yardstick} | {said} |", flush=True)
        all_met &= all(met for _aim, met in verdicts)
    return all_met
