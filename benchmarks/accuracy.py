"""How near `calibrated` comes to known truths. Run: python -m benchmarks.accuracy

The crowd figures need ESCRUTINIO_CONFORMANCE_DATA to name the folder that holds reviews/crowd.
"""

import csv
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reputation.engine.backends.arm import Arm
from reputation.engine.backends.base import QualityBackend
from reputation.engine.backends.calibrated import Calibrated
from reputation.engine.backends.cibo import Cibo
from reputation.engine.evidence import Evidence, Floats, Members, Opinions
from reputation.engine.results import Quality, Scores
from reputation.simulation.arm_community import REVIEWER_SETTINGS, Parameters, errors, generate

RUNS = 30


def ratings(work: ArrayLike, rater: ArrayLike, value: ArrayLike) -> Evidence:
    ids = np.unique(rater)
    members = Members.from_rows(
        ("id", "role", "role_since", "appointed", "banned"), ((i, 0, 0, False, False) for i in ids)
    )
    opinions = Opinions(
        work=np.asarray(work),
        rater=np.asarray(rater),
        value=np.asarray(value),
        dimension=np.zeros_like(work),
    )
    return Evidence(now=0, members=members, opinions=opinions)


def scored(backend: QualityBackend[Any], evidence: Evidence) -> Quality:
    return backend.quality(evidence, Cibo().standing(evidence))


def crowd(folder: Path, low: float, high: float) -> tuple[Floats, Floats, Floats]:
    """Each question's score, plain mean and truth, on the scale from `low` to `high`."""
    with (folder / "answer.csv").open() as answers, (folder / "truth.csv").open() as truths:
        _, *rows = csv.reader(answers)
        truth = {row["question"]: float(row["truth"]) for row in csv.DictReader(truths)}
    asked, workers, said = np.array(rows).T
    questions, work = np.unique(asked, return_inverse=True)
    value, unit = said.astype(np.float64), (high - low) / 100
    evidence = ratings(work, np.unique(workers, return_inverse=True)[1], (value - low) / unit)
    return (
        low + unit * scored(Calibrated(), evidence).works.value,
        np.bincount(work, value) / np.bincount(work),
        np.array([truth[question] for question in questions]),
    )


def coverage(scores: Scores | None, truth: Floats) -> float:
    if scores is None or scores.interval is None:
        return np.nan
    low, high = scores.interval
    return float(np.mean((low <= truth[scores.subject]) & (truth[scores.subject] <= high)))


def simulated(backend: QualityBackend[Any], *, judgements: bool, runs: int) -> dict[str, float]:
    """Errors summed over the six settings, and coverage averaged over them."""
    wrong, covered = [], []
    for setting in REVIEWER_SETTINGS:
        for seed in range(runs):
            parameters = Parameters(reviewer_quality=setting, judgements=judgements)
            evidence, truth = generate(parameters, seed)
            quality = scored(backend, evidence)
            error = errors(quality, truth)
            wrong.append((error.papers, error.reviewers, error.authors))
            covered.append(
                (
                    coverage(quality.works, truth.papers),
                    coverage(quality.reviewers, truth.reviewers),
                    coverage(quality.authors, truth.authors),
                )
            )
    scores = ("paper", "reviewer", "author")
    names = [f"{score} {figure}" for figure in ("error", "coverage") for score in scores]
    figures = [*np.sum(wrong, axis=0) / runs, *np.mean(covered, axis=0)]
    return dict(zip(names, map(float, figures), strict=True))


def main() -> None:
    if data := os.environ.get("ESCRUTINIO_CONFORMANCE_DATA"):
        *found, truth = crowd(Path(data, "reviews/crowd/duck"), 0, 1)
        ours, plain = (np.mean((each > 0.5) == truth) for each in found)
        print(f"duck accuracy: calibrated {ours:.3f}, majority {plain:.3f}")
        *found, truth = crowd(Path(data, "reviews/crowd/emotion"), -100, 100)
        ours, plain = (np.abs(each - truth) for each in found)
        doubt = np.std(ours - plain, ddof=1) / np.sqrt(len(truth))
        print(f"emotion error: calibrated {ours.mean():.2f}, mean {plain.mean():.2f}")
        print(f"  standard error of the difference, paired by question: {doubt:.2f}")
    else:
        print("ESCRUTINIO_CONFORMANCE_DATA is not set: skipping the crowd data.")
    for judgements in (True, False):
        print(f"Simulated communities {'with' if judgements else 'without'} judgements:")
        arm = simulated(Arm(), judgements=judgements, runs=RUNS)
        for name, figure in simulated(Calibrated(), judgements=judgements, runs=RUNS).items():
            against = f", arm {arm[name]:.1f}, ratio {figure / arm[name]:.2f}"
            print(f"  {name}: calibrated {figure:.3f}{against if 'error' in name else ''}")


if __name__ == "__main__":
    main()
