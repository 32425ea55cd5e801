from bibliography.person_profiles import services
from tests.routes.table import EVERYONE, MODERATORS, get, patch, post


def respelled(world):
    services.edit(world.editor, world.person, {"preferred_name": "Otra, Ana"})
    return world.person


ROUTES = [
    get("edit_author", MODERATORS, lambda w: w.person),
    post("respell_author", MODERATORS, respelled),
    post("api:respell_author", MODERATORS, respelled),
    get("api:author_profile", EVERYONE, lambda w: w.person),
    patch("api:author_profile", MODERATORS, lambda w: w.person, {"note": "1547–1616"}),
]
