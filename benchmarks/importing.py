"""Importing the large set, with duplicate checks and indexing, against merely parsing it."""

import argparse
import csv
import gc
import json
import os
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from io import StringIO
from multiprocessing import get_context
from pathlib import Path

import bibtexparser
import django
import numpy as np
from django.core.management import call_command
from numpy.typing import NDArray

from escrutinio.database import ensure_migrated

ROUNDS = 3
PARSES_EACH_SIDE = 2

# CPU time, then time on the clock.
Seconds = NDArray[np.float64]


def large_files(data: Path) -> list[Path]:
    """In the listed order, which puts definitions before their use."""
    with (data / "SOURCES.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [data / row["path"] for row in rows if row["path"].startswith("large/")]


def seconds(work: Callable[[], object]) -> Seconds:
    gc.collect()
    cpu, wall = time.process_time(), time.perf_counter()
    work()
    return np.array([time.process_time() - cpu, time.perf_counter() - wall])


def one_round(files: list[Path]) -> tuple[Seconds, Seconds]:
    """The mean time to parse, and the time to import.

    Parsing is timed before and after, and for about as long in all as the import takes. A single
    parse is short enough to fall wholly within a shared machine's quick or slow spell.
    """

    def parse() -> None:
        for path in files:
            bibtexparser.parse_file(str(path))

    with tempfile.TemporaryDirectory() as folder:
        set_up_site(folder)
        output = StringIO()
        parsing = [seconds(parse) for _ in range(PARSES_EACH_SIDE)]
        importing = seconds(
            lambda: call_command("import_citations", *files, json=True, stdout=output)
        )
        parsing += [seconds(parse) for _ in range(PARSES_EACH_SIDE)]
    print("Read {read:,}, imported {imported:,}.".format_map(json.loads(output.getvalue())))
    print("Parses by the clock:", ", ".join(f"{wall:.1f} s" for _cpu, wall in parsing), flush=True)
    return np.mean(parsing, axis=0), importing


def set_up_site(folder: str, database_url: str = "") -> None:
    """A new one, on SQLite unless a database is named, whatever site the environment describes."""
    os.environ["ESCRUTINIO_DATA_DIR"] = folder
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    if database_url:
        os.environ["DATABASE_URL"] = database_url
    os.environ["DJANGO_SETTINGS_MODULE"] = "escrutinio.settings"
    django.setup()
    ensure_migrated()


def measure(files: list[Path], rounds: int = ROUNDS) -> None:
    for _ in range(rounds):
        # A process of its own, so that no round finds names or dates already worked out.
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            parsing, importing = process.submit(one_round, files).result()
        for clock, theirs, ours in zip(("CPU", "Wall"), parsing, importing, strict=True):
            print(f"{clock}: parsing {theirs:.1f} s, importing {ours:.1f} s, {ours / theirs:.1f}×")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    rounds = parser.parse_args().rounds
    if not (data := os.environ.get("ESCRUTINIO_CONFORMANCE_DATA")):
        sys.exit("Set ESCRUTINIO_CONFORMANCE_DATA to the folder that holds large/.")
    measure(large_files(Path(data)), rounds)


if __name__ == "__main__":
    main()
