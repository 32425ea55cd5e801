from tests.routes.table import EVERYONE, MODERATORS, get, patch

ROUTES = [
    get("edit_author", MODERATORS, lambda w: w.person),
    get("api:author_profile", EVERYONE, lambda w: w.person),
    patch("api:author_profile", MODERATORS, lambda w: w.person, {"note": "1547–1616"}),
]
