"""A backend that sees the evidence only after improvements have been applied to it."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from reputation.engine.backends.base import Backend, QualityBackend, StandingBackend
from reputation.engine.evidence import Evidence
from reputation.engine.improvements.base import FirstPass, Improvement
from reputation.engine.results import Parts, Quality, Standing


def chain(backend: Backend, improvements: Iterable[Improvement]) -> Backend:
    """What `backend` offers, under its name and options, with the steps applied in order."""
    steps = tuple(improvements)
    if not steps:
        return backend
    if not isinstance(backend, QualityBackend):
        return _ChainedStanding(backend, steps)
    if not isinstance(backend, StandingBackend):
        return _ChainedQuality(backend, steps)
    return _ChainedBoth(backend, steps)


class _Chained(Backend[Any]):
    def __init__(self, backend: Backend, improvements: tuple[Improvement, ...]) -> None:
        self.backend = backend
        self.improvements = improvements
        self.name = backend.name  # type: ignore[misc]  # Here it differs between instances.
        self.options_class = backend.options_class
        self.options = backend.options
        self.summary = backend.summary

    def _improved(self, evidence: Evidence, first_pass: FirstPass) -> Evidence:
        for improvement in self.improvements:
            evidence = improvement.apply(evidence, first_pass)
        return evidence


class _ChainedStanding(_Chained, StandingBackend[Any]):
    backend: StandingBackend

    def standing(self, evidence: Evidence) -> Standing:
        return self.backend.standing(self._for_standing(evidence))

    def explain(self, evidence: Evidence) -> list[Parts]:
        return self.backend.explain(self._for_standing(evidence))

    def _for_standing(self, evidence: Evidence) -> Evidence:
        return self._improved(evidence, cache(lambda: self.backend.standing(evidence)))


class _ChainedQuality(_Chained, QualityBackend[Any]):
    backend: QualityBackend

    def __init__(self, backend: QualityBackend, improvements: tuple[Improvement, ...]) -> None:
        super().__init__(backend, improvements)
        self.judges_must_rate = backend.judges_must_rate
        self.scores_only_works = backend.scores_only_works

    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        return self.backend.quality(self._improved(evidence, lambda: standing), standing)


class _ChainedBoth(_ChainedStanding, _ChainedQuality):
    backend: Any
