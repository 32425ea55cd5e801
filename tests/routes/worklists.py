from bibliography.worklists import tasks
from tests import factories
from tests.routes.table import EVERYONE, MODERATORS, get, patch, post


def careless(world):
    work = factories.citation(title="LES MOULINS À VENT DANS LA LITTÉRATURE FRANÇAISE")
    tasks.detect_languages()
    return work


def after_careless(*args):
    def arguments(world):
        careless(world)
        return args

    return arguments


ROUTES = [
    get("worklists", EVERYONE, after_careless()),
    get("worklist", EVERYONE, after_careless("capitals")),
    get("detected_languages", MODERATORS, after_careless()),
    get("detected_language", MODERATORS, after_careless("fr")),
    post("leave_out_language", MODERATORS, lambda world: "fr", lambda w: {"work": careless(w).pk}),
    post("fill_languages", MODERATORS, after_careless(), {"language": "fr"}),
    get("api:worklists", EVERYONE),
    get("api:worklist", EVERYONE, after_careless("capitals")),
    get("api:detected_languages", MODERATORS, after_careless()),
    get("api:detected_works", MODERATORS, after_careless("fr")),
    patch(
        "api:detected_works",
        MODERATORS,
        lambda world: "fr",
        lambda world: {"leave_out": [careless(world).pk]},
    ),
    post("api:fill_languages", MODERATORS, after_careless(), {"languages": ["fr"]}),
]
