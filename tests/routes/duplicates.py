from bibliography.duplicates import pairs
from tests import factories
from tests.routes.table import MODERATORS, get, post


def pair(world):
    for publisher in ("Cuesta", "Juan de la Cuesta"):
        factories.citation(title="Twin Mills", by="Ejemplo, Ana", publisher=publisher)
    pairs.scan()
    return pairs.waiting().first()


def something_listed(world):
    pair(world)
    return ()


ROUTES = [
    get("duplicates", MODERATORS, something_listed),
    post("scan_duplicates", MODERATORS),
    post("dismiss_duplicates", MODERATORS, pair),
]
