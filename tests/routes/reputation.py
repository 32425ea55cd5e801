from bibliography.ratings.services import rate
from reputation.models import Trial
from reputation.trials import running
from tests import factories
from tests.reputation.actions import recompute
from tests.routes.table import EVERYONE, MODERATORS, OWNERS, get, post

RULES = {"standing": "cibo", "quality": "average"}


def scored(world):
    rate(factories.member(role="moderator"), world.busy_work, 5)
    recompute()
    return world


def counted(world):
    scored(world)
    return ()


def trial(world):
    scored(world)
    made = Trial.objects.create(**RULES, standing_options={"min_threshold": 1})
    running.run(made)
    return made


ROUTES = [
    get("work_score", EVERYONE, lambda w: scored(w).work),
    get("review_score", EVERYONE, lambda w: scored(w).review),
    get("reviewer_score", EVERYONE, lambda w: scored(w).editor.username),
    get("author_score", EVERYONE, lambda w: w.editor.username),
    get("rankings", EVERYONE, counted),
    get("member_ranking", EVERYONE, counted),
    get("reviewer_ranking", EVERYONE, counted),
    get("author_ranking", EVERYONE),
    get("rules", EVERYONE, counted),
    get("new_trial", MODERATORS),
    post("new_trial", MODERATORS, data=RULES),
    get("trial", MODERATORS, trial),
    post("apply_trial", OWNERS, trial),
    post("api:apply_trial", OWNERS, trial),
    get("manage_rules", OWNERS),
    post("manage_rules", OWNERS, data=RULES),
]
