"""Every reason that these backends give is put into words, and the parts add up."""

import numpy as np
import pytest
from django.template.loader import render_to_string

from reputation.engine.backends.average import Average
from reputation.engine.backends.beta import Beta
from reputation.engine.backends.claim_accuracy import ClaimAccuracy
from reputation.engine.backends.eigentrust import EigenTrust
from reputation.engine.backends.generalized import Generalized
from reputation.engine.backends.ladder import Ladder
from reputation.engine.evidence import State
from tests.reputation.engine.builders import vote, work
from tests.reputation.engine.rated import EQUALS, rated, rating

FACTS = rated(
    [rating(1, 1, 90), rating(1, 2, 70)],
    works=[work(1, 1), work(2, 1, state=State.REJECTED)],
    votes=[vote(1, 2)],
)


def words(backend, template, **context):
    return " ".join(
        render_to_string(f"reputation/backends/{backend.name}/{template}", context).split()
    )


def sentences(backend, template, explanation):
    lines = [
        {"reason": p.reason, "factors": {name: float(f[0]) for name, f in p.factors.items()}}
        for p in explanation
    ]
    return [words(backend, template, line=line, scored="work") for line in lines]


@pytest.mark.parametrize(
    ("backend", "sentence"),
    [
        (Beta(), "1 contribution was rejected or hidden, and earns nothing."),
        (Generalized(), "The work was rated by 1 other member."),
        (Ladder(), "The rung on which everyone starts."),
        (ClaimAccuracy(), "Added and rated 1 work, 20 out of 100 away"),
        (EigenTrust(), "Trust passed on by 1 member who"),
    ],
)
def test_standing_is_explained(backend, sentence):
    parts = backend.explain(FACTS)
    said = sentences(backend, "_why.html", parts)
    assert len(set(said)) == len(parts)
    assert sentence in " ".join(said)
    total = np.sum([FACTS.members.total(p.member, p.points) for p in parts], axis=0)
    assert total == pytest.approx(backend.standing(FACTS).scores)


@pytest.mark.parametrize(
    ("backend", "percent"), [(Average(), 50), (Beta(), 25), (Generalized(), 33.3)]
)
def test_quality_is_explained(backend, percent):
    works = backend.quality(FACTS, EQUALS).works
    said = sentences(backend, "_share.html", works.shares)
    assert said[0] == f"A rating of 5 out of 5 carries {percent}% of the weight."
    assert [sum(share.points.sum() for share in works.shares)] == pytest.approx(works.value)


@pytest.mark.parametrize(
    ("backend", "rule"),
    [
        (Average({"min_weight": 0.25}), "from 0.25 up to 1"),
        (Beta({"half_life_days": 30}), "half its weight in 30 days"),
        (Generalized({"preset": "memoryless-sum"}), "the weighted sum"),
        (Ladder({"steps": 5}), "in 5 steps"),
        (ClaimAccuracy({"prior": 40}), "starting value of 40"),
        (EigenTrust({"restart": 0.2}), "20% of all trust"),
    ],
)
def test_the_rules_state_the_options_in_force(backend, rule):
    assert rule in words(backend, "_formula.html", options=backend.options)
