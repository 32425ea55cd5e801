from tests.routes.table import OWNERS, get

ROUTES = [get("manage", OWNERS)]
