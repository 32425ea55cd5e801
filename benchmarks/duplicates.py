"""How the time to find duplicates grows with ten times the records."""

import random
import statistics
import string
import time

from bibliography.duplicates.clustering import clusters
from bibliography.duplicates.profiles import Profile
from bibliography.formats import Record

FEW, SCALE, TURNS = 2_000, 10, 5
CROWDS: dict[str, Record] = {
    "varied": {},
    "one title": {"title": "Editorial"},
    "one author": {"author": [{"family": "Wang", "given": "Li"}]},
    "one title and author": {"title": "Editorial", "author": [{"family": "Wang", "given": "Li"}]},
}


def records(count: int, shared: Record) -> list[Record]:
    """Made-up articles, of which one in ten is a second copy."""
    chance = random.Random(0)

    def word() -> str:
        return "".join(chance.choices(string.ascii_lowercase, k=7))

    made = [
        {
            "type": "article-journal",
            "title": " ".join(word() for _ in range(8)),
            "author": [{"family": word(), "given": word()}],
            "container-title": "Journal of Examples",
            "issued": {"date-parts": [[chance.randrange(1980, 2025)]]},
            "volume": str(chance.randrange(1, 100)),
            "page": str(chance.randrange(1, 2000)),
        }
        | shared
        for _ in range(count * 9 // 10)
    ]
    return made + made[: count // 10]


def seconds(some: list[Record]) -> float:
    started = time.process_time()
    clusters([Profile.of(record) for record in some])
    return time.process_time() - started


def growth(few: list[Record], many: list[Record]) -> float:
    """Short runs come on both sides of the long one, or the machine's drift would decide."""
    before = [seconds(few) for _ in range(SCALE // 2)]
    long = seconds(many)
    after = [seconds(few) for _ in range(SCALE // 2)]
    return long / statistics.mean(before + after)


def main() -> None:
    for name, shared in CROWDS.items():
        few, many = records(FEW, shared), records(FEW * SCALE, shared)
        ratios = sorted(growth(few, many) for _ in range(TURNS))
        middle = statistics.median(ratios)
        print(f"{name}: {middle:.1f} times as long ({ratios[0]:.1f} to {ratios[-1]:.1f})")


if __name__ == "__main__":
    main()
