"""The panel of the groups that list a work."""

from dataclasses import dataclass

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from bibliography.groups import lists, permissions
from bibliography.groups.forms import EntryForm
from bibliography.linked_rows import LinkedRows, may_have_rows
from bibliography.models import Citation
from bibliography.models.groups import Group
from bibliography.panels import WORK_PANELS, WorkPage
from escrutinio.prepared import prepared
from escrutinio.switches import GROUPS
from moderation.permissions import can_contribute


@dataclass(frozen=True)
class GroupsPanel:
    """What the groups panel shows."""

    groups: list[Group]
    # Absent unless one of the visitor's own groups still lacks the work.
    form: EntryForm | None


@WORK_PANELS.register("bibliography/groups/_panel.html", place="aside", order=40, switch=GROUPS)
def groups_panel(page: WorkPage) -> GroupsPanel:
    """Gather the visible groups that list the work, and the form that adds it to another."""
    visitor, citation = page.visitor, page.citation
    is_listed = may_have_rows(citation, LinkedRows.GROUPS)
    if not can_contribute(visitor):
        return GroupsPanel(_shown_to_all(citation.pk) if is_listed else [], None)
    lacking = permissions.groups_of(visitor).exclude(entries__citation=citation)
    form = EntryForm(lacking) if lacking.exists() else None
    return GroupsPanel(list(lists.listing(visitor, citation)) if is_listed else [], form)


@prepared
def _shown_to_all(citation: int) -> QuerySet[Group]:
    return lists.listing(AnonymousUser(), Citation(pk=citation))
