from unittest.mock import patch

from bibliography.bulk_edits import drafting, operations, services
from bibliography.search.criteria import Criteria
from tests.routes.table import EVERYONE, MODERATORS, delete, get, post

SET_PLACE = {"action": "set", "field": "publisher-place", "value": "Madrid"}


def draft(world):
    operation = operations.SetField("publisher-place", "Alcalá")
    return drafting.prepare_for_search(world.editor, operation, Criteria(work=(world.work.pk,)))


def applied(world):
    return services.start(world.editor, draft(world))


def running(world):
    edit = draft(world)
    with patch.object(services, "AT_ONCE", 0):
        return services.start(world.editor, edit)


def something_listed(world):
    applied(world)
    return ()


def some_work(world):
    assert world.work
    return ()


def ticked(world):
    return f"?work={world.work.pk}"


ROUTES = [
    get("bulk_edits", MODERATORS, something_listed),
    get("new_bulk_edit", MODERATORS, query=ticked),
    post("new_bulk_edit", MODERATORS, some_work, SET_PLACE),
    get("edit_ticked_works", MODERATORS, query=ticked),
    get("bulk_edit_subjects", MODERATORS, query="?words=mills"),
    get("bulk_edit", EVERYONE, applied),
    get("change_bulk_edit", MODERATORS, draft),
    post("change_bulk_edit", MODERATORS, draft, SET_PLACE),
    post("apply_bulk_edit", MODERATORS, draft, {"reason": "As printed."}),
    post("stop_bulk_edit", MODERATORS, running),
    post("undo_bulk_edit", MODERATORS, applied),
    post("discard_bulk_edit", MODERATORS, draft),
    get("api:bulk_edits", MODERATORS, something_listed),
    post("api:bulk_edits", MODERATORS, some_work, {"where": "type=book", **SET_PLACE}),
    get("api:bulk_edit", MODERATORS, applied),
    delete("api:bulk_edit", MODERATORS, draft),
    get("api:bulk_edit_differences", MODERATORS, draft),
    get("api:bulk_edit_skipped", MODERATORS, applied),
    post("api:apply_bulk_edit", MODERATORS, draft, {"reason": "As printed."}),
    post("api:stop_bulk_edit", MODERATORS, running),
    post("api:undo_bulk_edit", MODERATORS, applied, {"reason": "The wrong search."}),
]
