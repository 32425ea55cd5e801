from bibliography.merging import authors, works
from tests import factories
from tests.routes.table import CONTRIBUTORS, MODERATORS, get, post


def pair(world):
    return world.work, factories.citation(world.editor, by="Ejemplo, A.")


def merge(world):
    kept, duplicate = pair(world)
    return works.propose(world.editor, kept=kept, duplicate=duplicate)


def two_people(world):
    return tuple(work.credits.first().person for work in pair(world))


def merged_person(world):
    kept, duplicate = two_people(world)
    authors.merge(world.editor, kept=kept, duplicate=duplicate)
    return duplicate


ROUTES = [
    get("find_same_work", CONTRIBUTORS, lambda w: merge(w).kept),
    get("merge_citations", CONTRIBUTORS, pair),
    post("undo_merge", MODERATORS, merge),
    get("find_same_author", MODERATORS, lambda w: two_people(w)[0]),
    get("merge_authors", MODERATORS, two_people),
    post("merge_authors", MODERATORS, two_people),
    post("undo_author_merge", MODERATORS, merged_person),
    get("split_author", MODERATORS, lambda w: w.person),
]
