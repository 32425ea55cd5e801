"""What the `simulate_*` commands share."""

import math
import shlex
import sys
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from django.conf import settings
from django.core.management.base import CommandParser
from rich.console import Console
from rich.progress import track

from escrutinio import stored_settings
from escrutinio.commands import SiteCommand
from escrutinio.site_settings import site_settings
from reputation import configuration
from reputation.engine.options import ConfigurationError
from reputation.fan_out import FanOut
from reputation.simulation import terminal
from reputation.simulation.backends import BackendSpec, ImprovementSpec
from reputation.simulation.pool import Pool, cores
from reputation.simulation.report import SimulationReport, known
from reputation.simulation.runs import Results, Runner, Serial, SimulationError, Work

Offering: TypeAlias = Literal["quality", "standing"]
NumberT = TypeVar("NumberT", int, float)
MAX_WORKERS = 61  # The most that a process pool takes on Windows.


def within(kind: type[NumberT], low: float, high: float) -> Callable[[str], NumberT]:
    """The `type` of a flag that takes an int or a float from `low` to `high`."""

    def parse(text: str) -> NumberT:
        try:
            if low <= (number := kind(text)) <= high and abs(number) != math.inf:
                return number
        except ValueError:
            pass
        noun = "a whole number" if kind is int else "a number"
        raise ArgumentTypeError(f"must be {noun} from {low} to {high}, not {text!r}")

    return parse


class _Watched(Serial):
    """Shows the progress of another runner."""

    def __init__(self, runner: Serial, console: Console) -> None:
        self.runner, self.console = runner, console

    def results(self, name: str, work: Work) -> Results:
        return self.runner.results(name, work)

    def watch(self, results: Results, total: int, description: str) -> Iterator[tuple[int, str]]:
        if self.console.is_terminal:
            yield from track(results, description, total, console=self.console, transient=True)
            return
        for done, result in enumerate(results, 1):
            # A log gets a line for each quarter.
            if 4 * done // total > 4 * (done - 1) // total:
                self.console.out(f"{description}: {done} of {total}")
            yield result


class SimulationCommand(SiteCommand):
    """The base of the simulation commands. Subclasses implement `simulate`."""

    needs_database = False
    expected_errors: tuple[type[Exception], ...] = (ConfigurationError, SimulationError)
    _argv: tuple[str, ...] = ()

    def simulate(self, runner: Runner, **options: Any) -> SimulationReport:
        raise NotImplementedError

    def backend_names(self, offering: Offering = "quality") -> list[str]:
        return [
            alias
            for alias in configuration.aliases()
            if getattr(configuration.backend(alias), f"supports_{offering}")
        ]

    def backend_spec(self, name: str | None, offering: Offering = "quality") -> BackendSpec:
        """The backend as the site configures it. With no name, the one that the site runs on."""
        if offering == "quality":
            name = site_settings.quality if name is None else name
            configuration.quality_backend(name)
        else:
            name = site_settings.standing if name is None else name
            configuration.standing_backend(name)
        entry: Mapping[str, Any] = site_settings.backends.get(name, {})
        steps: list[Mapping[str, Any]] = [
            {"NAME": s} if isinstance(s, str) else s for s in entry.get("IMPROVEMENTS", [])
        ]
        return BackendSpec(
            path=entry.get("BACKEND", name),
            options=dict(entry.get("OPTIONS") or {}),
            improvements=[
                ImprovementSpec(path=step["NAME"], options=dict(step.get("OPTIONS") or {}))
                for step in steps
            ],
        )

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        parser.add_argument(
            "--seed",
            type=within(int, 0, 2**63 - 1),
            default=0,
            help="The same seed gives the same figures. Default: 0.",
        )
        parser.add_argument(
            "--output", type=Path, metavar="DIR", help="Write CSV files, plots and report.html."
        )
        parser.add_argument(
            "--workers",
            type=within(int, 1, MAX_WORKERS),
            metavar="N",
            help="Use N local processes. Default: Celery's workers with Redis, else every core.",
        )
        return parser

    @stored_settings.ignored()
    def run_from_argv(self, argv: list[str]) -> None:
        self._argv = tuple(argv[1:])
        super().run_from_argv(argv)

    # A simulation never opens the site's database, even for its settings.
    @stored_settings.ignored()
    def execute(self, *args: Any, **options: Any) -> Any:
        return super().execute(*args, **options)

    def run(self, **options: Any) -> dict[str, Any]:
        # Before the work, so that a folder that cannot be made wastes none of it.
        if folder := options["output"] and Path(options["output"]):
            folder.mkdir(parents=True, exist_ok=True)
        console = Console(file=options.get("stderr") or sys.stderr, highlight=False)
        console.quiet = not options["verbosity"]
        runner: Serial = Pool(options["workers"] or min(cores(), MAX_WORKERS))
        if settings.REDIS_URL and not options["workers"]:
            runner = FanOut(runner, self.stderr.write)
        self._report = self.simulate(_Watched(runner, console), **options)
        if folder:
            # Matplotlib is slow to import.
            from reputation.simulation.output import write

            command = shlex.join(["escrutinio", *(self._argv or [self.__module__.split(".")[-1]])])
            page = write(self._report, folder, command=command, seed=options["seed"])
            console.out(f"Wrote {page}")
        document: dict[str, Any] = known(self._report.document)
        return document

    def describe(self, result: dict[str, Any]) -> str:
        encoding = sys.stdout.encoding or "utf-8"
        return terminal.text(self._report).encode(encoding, "backslashreplace").decode(encoding)
