from bibliography.spellings import services
from bibliography.spellings.fields import Field
from tests import factories
from tests.routes.table import MODERATORS, delete, get, post

FULL, SHORT = "Anales Cervantinos", "An. Cervant."


def a_cluster(world):
    for text in (FULL, SHORT):
        if not services.Spellings(Field.CONTAINER).works_with(text):
            factories.citation(type="article-journal", container_title=text)
    return ()


def a_dismissal(world):
    return services.dismiss(world.editor, Field.CONTAINER, ["Edad de Oro", "Edad de oro"])


def something_dismissed(world):
    a_dismissal(world)
    return ()


ROUTES = [
    get("spellings", MODERATORS, a_cluster, query="?q=cervant"),
    get("spelling_works", MODERATORS, a_cluster, query="?spelling=Anales+Cervantinos"),
    post("unify_spellings", MODERATORS, a_cluster, {"ticked": [SHORT], "chosen": FULL}),
    post("dismiss_spellings", MODERATORS, data={"shown": [FULL, SHORT]}),
    get("dismissed_spellings", MODERATORS, something_dismissed),
    post("restore_spellings", MODERATORS, a_dismissal),
    get("api:spellings", MODERATORS, a_cluster),
    get("api:spelling_clusters", MODERATORS, a_cluster),
    post("api:unify_spellings", MODERATORS, a_cluster, {"spellings": [SHORT], "chosen": FULL}),
    get("api:dismissed_clusters", MODERATORS, something_dismissed),
    post("api:dismissed_clusters", MODERATORS, data={"spellings": [FULL, SHORT]}),
    delete("api:dismissed_cluster", MODERATORS, a_dismissal),
]
