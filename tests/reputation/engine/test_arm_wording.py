from django.template.loader import render_to_string

from reputation.engine.backends.arm import Arm
from tests.reputation.engine.test_arm_properties import crowded_site, run


def words(name, **context):
    return " ".join(render_to_string(f"reputation/backends/arm/{name}.html", context).split())


def test_every_reason_has_a_sentence_of_its_own_that_shows_its_figure():
    sentences = {}
    for seed in range(20):
        quality = run(crowded_site(seed), pretrust=0.2, memory_days=100)
        for scores in vars(quality).values():
            for shares in scores.shares:
                line = {"reason": shares.reason, "factors": dict.fromkeys(shares.factors, 37.0)}
                sentences[shares.reason] = words("_share", line=line)
    assert len(sentences) == len(set(sentences.values())) == 9
    # Two have no figure but the score, and 37 out of 100 is 2.48 stars for a reviewer.
    for reason, sentence in sentences.items():
        assert ("2.48" if reason in ("unjudged", "inherited") else "37") in sentence
    assert sentences["opinion"] == "A rating of 2.4 out of 5 carries 37% of the weight."


def test_the_rules_mention_a_countermeasure_only_when_it_is_on():
    on = Arm({"min_expertise": 0, "verified_share": 0.95, "pretrust": 0.2, "memory_days": 90})
    for phrase in ("is above 0,", "more than 95%", "keeps 20%", "last 90 days"):
        assert phrase in words("_formula", options=on.options)
    for word in ("likeness", "Unverified", "starting score", "days"):
        assert word not in words("_formula", options=Arm().options)
