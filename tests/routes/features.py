from tests.routes.table import OWNERS, get, post

ROUTES = [get("manage_features", OWNERS), post("manage_features", OWNERS)]
