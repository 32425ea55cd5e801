from bibliography.likely_people import pairs, scanning
from tests import factories
from tests.routes.table import MODERATORS, delete, get, post, put


def pair(world):
    for name in ("Ejemplar, Karen", "Ejemplar, Karen L."):
        factories.citation(by=[name, "Prueba, Luis"], keyword="mills")
    scanning.scan()
    return pairs.waiting().first() or pairs.dismissed().first()


def something_listed(world):
    pair(world)
    return ()


def something_dismissed(world):
    pairs.dismiss(factories.member(role="moderator"), pair(world))
    return ()


ROUTES = [
    get("likely_people", MODERATORS, something_listed),
    get("dismissed_people", MODERATORS, something_dismissed),
    post("scan_likely_people", MODERATORS),
    post("dismiss_likely_people", MODERATORS, pair),
    post("restore_likely_people", MODERATORS, pair),
    get("api:likely_people", MODERATORS, something_listed),
    get("api:dismissed_people", MODERATORS, something_dismissed),
    post("api:scan_likely_people", MODERATORS),
    put("api:people_dismissal", MODERATORS, pair),
    delete("api:people_dismissal", MODERATORS, pair),
]
