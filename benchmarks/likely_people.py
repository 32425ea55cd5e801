"""How the scan for likely same people, and its page, slow down with ten times the works."""

import argparse
import random
import string
import tempfile
import time
from collections.abc import Iterator
from itertools import accumulate, islice

from benchmarks.importing import set_up_site
from bibliography.formats import Record

SCALE, CHUNK = 10, 1000


def records(count: int) -> Iterator[Record]:
    """Made-up articles by two people each. Surnames follow Zipf's law; some names are initials."""
    chance = random.Random(0)

    def word() -> str:
        return "".join(chance.choices(string.ascii_lowercase, k=7)).title()

    surnames = [word() for _ in range(count // 4)]
    weights = list(accumulate(1 / rank for rank in range(1, len(surnames) + 1)))
    people = [(each, word()) for each in chance.choices(surnames, cum_weights=weights, k=count)]
    for _ in range(count):
        yield {
            "type": "article-journal",
            "title": f"{word()} {word()}",
            "author": [
                {"family": family, "given": given if chance.random() < 0.9 else f"{given[0]}."}
                for family, given in chance.sample(people, 2)
            ],
            "container-title": f"Journal {chance.randrange(500)}",
            "issued": {"date-parts": [[chance.randrange(1980, 2025)]]},
        }


def measure(works: int) -> None:
    from bibliography import citations, people
    from bibliography.likely_people import pairs, scanning

    made, added = records(works), 0
    for size in (works // SCALE, works):
        while added < size:
            added += len(citations.add(None, islice(made, min(CHUNK, size - added))))
        started = time.process_time()
        scanning.scan()
        scanned = time.process_time()
        waiting = pairs.waiting()
        count, _page = waiting.count(), pairs.explain(waiting[:20])
        listed = time.process_time()
        print(
            f"{size:,} works, {people.directory('').count():,} people, {count:,} pairs: "
            f"the scan {scanned - started:.1f} s, a page {listed - scanned:.3f} s"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--works", type=int, default=200_000)
    works = parser.parse_args().works
    with tempfile.TemporaryDirectory() as folder:
        set_up_site(folder)
        measure(works)


if __name__ == "__main__":
    main()
