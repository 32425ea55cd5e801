"""Backends such as a third party would write."""

from dataclasses import dataclass

import numpy as np

from reputation.engine.backends.base import QualityBackend, StandingBackend
from reputation.engine.backends.pooling import Pools
from reputation.engine.evidence import NO_ID
from reputation.engine.options import Options, between, described, one_of, switch
from reputation.engine.results import Parts, Quality, Scores, Shares, Standing, Thresholds


class Flat(StandingBackend):
    name = "flat"
    options_class = Options

    def standing(self, evidence):
        scores = np.full(len(evidence.members), 0.6)
        return Standing(scores=scores, thresholds=Thresholds(collaborator=0.5, moderator=0.9))

    def explain(self, evidence):
        ids, points = evidence.members.id, self.standing(evidence).scores
        nothing = np.full_like(ids, NO_ID)
        return [Parts(reason="welcome", member=ids, contribution=nothing, points=points)]


class Crashing(Flat):
    def standing(self, evidence):
        raise KeyError("a bug")


class Boundless(Flat):
    def standing(self, evidence):
        scores = np.full(len(evidence.members), np.inf)
        return Standing(scores=scores, thresholds=super().standing(evidence).thresholds)


class Top(QualityBackend):
    name = "top"
    options_class = Options

    def quality(self, evidence, standing):
        pools = Pools.of(evidence)
        scored = {"subject": pools.work, "dimension": pools.dimension}
        full, nobody = np.full(len(pools.work), 100.0), np.full(len(pools.work), NO_ID)
        share = Shares(reason="rated", points=full, member=nobody, contribution=nobody, **scored)
        return Quality(works=Scores(value=full, count=pools.count, shares=[share], **scored))


@dataclass(frozen=True, kw_only=True)
class WelcomeOptions(Options):
    gift: float = described(between(0, 9, default=1), "Welcome <gift>", "What everyone is given.")
    mood: str = one_of(("warm", "cool"), default="warm")
    is_loud: bool = switch(default=False)
    motto: str = "Salve"
    spared: tuple[int, ...] = ()


class Welcome(Flat):
    name = "welcome"
    summary = "Everyone has the same points."
    options_class = WelcomeOptions
