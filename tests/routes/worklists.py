from tests.routes.table import EVERYONE, get

ROUTES = [
    get("worklists", EVERYONE),
]
