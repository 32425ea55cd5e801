from tests.routes.table import NOBODY, get, post

# Only owners may, and none of the walk's roles is one.
ROUTES = [get("manage_features", NOBODY), post("manage_features", NOBODY)]
