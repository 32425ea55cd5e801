"""Print a random sample of the clusters of spellings in some bibliographies, to be labelled.

Without files, measure how the time to cluster grows with ten times the spellings.
"""

import argparse
import random
import string
import time
from pathlib import Path

from bibliography.formats import ParsedEntry, Record, Source, read
from bibliography.spellings.clustering import clusters
from bibliography.spellings.fields import Field, Usage, usages
from bibliography.spellings.names import Name

FEW, SCALE = 5_000, 10


def records_in(path: Path) -> list[Record]:
    """Read a file, or all the files of a folder as one bibliography."""
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    entries = read([Source(file.name, file.read_bytes()) for file in files])
    return [entry.record for entry in entries if isinstance(entry, ParsedEntry)]


def print_sample(paths: list[Path], per_field: int, seed: int, *, only_hard: bool) -> None:
    bibliographies = {path.name: records_in(path) for path in paths}
    chance = random.Random(seed)
    for field in Field:
        found = []
        for name, records in bibliographies.items():
            used = usages(records, field)
            for cluster in clusters(used, field):
                if not only_hard or len({Name.of(text, field).key for text in cluster}) > 1:
                    found.append((name, [f"{text} ({used[text].count})" for text in cluster]))
        print(f"# {field}: {len(found)} clusters")
        for name, spellings in chance.sample(found, min(per_field, len(found))):
            print(name, *spellings, sep="\t")


def made_up(count: int) -> dict[str, Usage]:
    """Journals' names from a vocabulary with common words. One in five is abbreviated."""
    chance = random.Random(0)
    words = ["".join(chance.choices(string.ascii_lowercase, k=8)) for _ in range(3_000)]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    names = [chance.choices(words, weights, k=3) for _ in range(count * 4 // 5)]
    full = [f"Journal of {' '.join(name)}" for name in names]
    short = [f"J. {' '.join(word[:4] + '.' for word in name)}" for name in names[: count // 5]]
    return {text: Usage(count=1) for text in full + short}


def print_growth() -> None:
    for count in (FEW, FEW * SCALE):
        used = made_up(count)
        started = time.process_time()
        clusters(used, Field.CONTAINER)
        print(f"{len(used):,} spellings: {time.process_time() - started:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.spellings", description=__doc__)
    parser.add_argument("paths", type=Path, nargs="*", help="A file or folder for each.")
    parser.add_argument("--per-field", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--hard",
        action="store_true",
        help="Leave out clusters that differ only in case, accents, punctuation and small words.",
    )
    options = parser.parse_args()
    if options.paths:
        print_sample(options.paths, options.per_field, options.seed, only_hard=options.hard)
    else:
        print_growth()


if __name__ == "__main__":
    main()
