"""How often a detected language is the one that the record states, and how many get one.

The threshold is the lowest at which some records reach the precision sought, with a standard error
to spare. Each fifth of the records that state a language is held out in turn, and judged at the
threshold that the other four choose. The site uses the highest of the five.
"""

import argparse
import math
import time
import zlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from bibliography.formats import Record
from bibliography.formats.base import ParsedEntry, Source
from bibliography.formats.language_guessing import MIN_CONFIDENCE, detect_language
from bibliography.formats.languages import language_code
from bibliography.formats.reading import read

PRECISION_SOUGHT = 0.97
PARTS = 5
THRESHOLDS = [step / 20 for step in range(2, 20)]

# The language stated, and the one detected or "".
Outcome = tuple[str, str]


def part_of(record: Record) -> int:
    """Split by title, so that a work listed twice is in one part."""
    return zlib.crc32(record.get("title", "").casefold().encode()) % PARTS


def stated(record: Record) -> str:
    return language_code(record.get("language", ""))


def outcomes(records: Sequence[Record], threshold: float) -> list[Outcome]:
    return [
        (stated(each), detect_language({k: each[k] for k in each.keys() - {"language"}}, threshold))
        for each in records
    ]


def cautious_precision(found: Sequence[Outcome]) -> float:
    """Return the precision less its standard error."""
    right = [truth == detected for truth, detected in found if detected]
    if not right:
        return 0
    precision = sum(right) / len(right)
    return precision - math.sqrt(precision * (1 - precision) / len(right))


def print_row(name: str, found: Sequence[Outcome]) -> None:
    offered = sum(bool(detected) for _truth, detected in found)
    right = sum(truth == detected for truth, detected in found)
    precision = f"{right / offered:.3f}" if offered else "—"
    print(f"| {name} | {len(found):,} | {offered:,} | {offered / len(found):.0%} | {precision} |")


def choose_threshold(records: Sequence[Record]) -> float:
    """Return the lowest threshold that reaches the precision sought, or else comes nearest."""
    reached = {each: cautious_precision(outcomes(records, each)) for each in THRESHOLDS}
    return max(THRESHOLDS, key=lambda each: min(reached[each], PRECISION_SOUGHT))


def measure_stated(files: dict[str, list[Record]]) -> None:
    labelled = {name: list(filter(stated, records)) for name, records in files.items()}
    every = [each for records in labelled.values() for each in records]
    print(f"The site uses {MIN_CONFIDENCE}.")
    held_out: dict[str, list[Outcome]] = {name: [] for name in labelled}
    for part in range(PARTS):
        threshold = choose_threshold([each for each in every if part_of(each) != part])
        print(f"Part {part + 1} is judged at {threshold}.")
        for name, records in labelled.items():
            held_out[name] += outcomes([r for r in records if part_of(r) == part], threshold)
    print("\n| Held out | Records | Offered | Covered | Precision |\n|---|---|---|---|---|")
    together = [each for found in held_out.values() for each in found]
    for name, found in {"All": together, **held_out}.items():
        if found:
            print_row(name, found)
    print("\n| Held out, detected as | Offered | Right |\n|---|---|---|")
    for code, count in Counter(code for _truth, code in together if code).most_common():
        print(f"| {code} | {count} | {together.count((code, code))} |")


def measure_unstated(files: dict[str, list[Record]]) -> None:
    print("\n| Stating none | Records | Offered | Covered | ms each |\n|---|---|---|---|---|")
    for name, records in files.items():
        if lacking := [each for each in records if "language" not in each]:
            start, count = time.process_time(), len(lacking)
            offered = sum(bool(detect_language(each)) for each in lacking)
            cost = (time.process_time() - start) / count * 1000
            print(f"| {name} | {count:,} | {offered:,} | {offered / count:.0%} | {cost:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.languages", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="Bibliographies, read together.")
    paths = parser.parse_args().files
    if absent := [path for path in paths if not path.is_file()]:
        parser.error(f"There is no file {absent[0]}.")
    files: dict[str, list[Record]] = {}
    for entry in read([Source(path.name, path.read_bytes()) for path in paths]):
        if isinstance(entry, ParsedEntry):
            files.setdefault(entry.file, []).append(entry.record)
    measure_stated(files)
    measure_unstated(files)


if __name__ == "__main__":
    main()
