"""Drafting a bulk edit from what the form or the API is given: an action, its inputs, a search."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from bibliography.bulk_edits import operations, services
from bibliography.bulk_edits.operations import Operation
from bibliography.models import BulkEdit
from bibliography.search.criteria import Criteria, Match
from moderation.models import Member


class EditAction(models.TextChoices):
    """Each value is the `kind` of an operation."""

    SET = "set", _("Set a field")
    CLEAR = "clear", _("Clear a field")
    REPLACE = "replace", _("Find and replace")
    ADD_SUBJECTS = "add_subjects", _("Add subjects")
    REMOVE_SUBJECTS = "remove_subjects", _("Remove subjects")
    ADD_TAGS = "add_tags", _("Add tags")
    REMOVE_TAGS = "remove_tags", _("Remove tags")


def operation_for(action: str, given: Mapping[str, Any]) -> Operation:
    """Make an action's operation from the inputs that it needs, and ignore the others."""
    match EditAction(action):
        case EditAction.SET:
            return operations.SetField(given["field"], given["value"])
        case EditAction.CLEAR:
            return operations.ClearField(given["field"])
        case EditAction.REPLACE:
            return operations.ReplaceInField(
                *(given[name] for name in ("field", "old", "new", "is_pattern", "ignore_case"))
            )
        case EditAction.ADD_SUBJECTS:
            return operations.AddSubjects(tuple(given["subjects"]))
        case EditAction.REMOVE_SUBJECTS:
            return operations.RemoveSubjects(tuple(given["subjects"]))
        case EditAction.ADD_TAGS:
            return operations.AddTags(tuple(given["tags"]))
        case EditAction.REMOVE_TAGS:
            return operations.RemoveTags(tuple(given["tags"]))


def prepare_for_search(editor: Member, operation: Operation, criteria: Criteria) -> BulkEdit:
    """Draft an edit of all that a search finds."""
    # With `match` spelled out, even a search for every work leaves a `where` to go back to.
    criteria = replace(criteria, match=criteria.match or Match.ALL)
    work_ids = services.works_matching(criteria)
    return services.prepare(editor, operation, work_ids, where=criteria.query_string())


def can_redraft(edit: BulkEdit) -> bool:
    """Say whether the form can make this edit again, from the same search."""
    return bool(edit.where) and edit.operation["kind"] in EditAction.values
