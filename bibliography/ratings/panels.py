"""The panel on which a work is rated."""

from typing import Any

from django.db.models import QuerySet

from bibliography.linked_rows import LinkedRows, may_have_rows
from bibliography.models.ratings import DimensionScore
from bibliography.panels import WORK_PANELS, WorkPage
from bibliography.ratings import services
from bibliography.ratings.forms import RatingForm
from escrutinio.prepared import prepared
from escrutinio.switches import RATINGS
from moderation import permissions
from moderation.models import State


@WORK_PANELS.register(
    "bibliography/ratings/_panel.html",
    place="aside",
    order=20,
    stylesheet="bibliography/ratings.css",
    switch=RATINGS,
)
def rating_panel(page: WorkPage) -> dict[str, Any] | None:
    """Gather the work's scores by dimension, and the visitor's own rating with its form."""
    visitor, citation = page.visitor, page.citation
    has_scores = may_have_rows(citation, LinkedRows.DIMENSION_SCORES)
    panel: dict[str, Any] = {"dimensions": _dimension_scores(citation.pk) if has_scores else []}
    is_rated = citation.score is not None or citation.rating_count or panel["dimensions"]
    if not (is_rated or visitor.is_authenticated):
        return None
    if not permissions.can_contribute(visitor):
        return panel
    if services.is_confirmed_author(visitor, citation):
        return panel | {"is_author": True}
    rating = services.rating_by(visitor, citation)
    if rating is None or rating.contribution.state == State.WITHDRAWN:
        return panel | {"form": RatingForm()}
    return panel | {
        "own": rating.contribution,
        "can_withdraw": permissions.can_withdraw(visitor, rating.contribution),
        "form": None if rating.contribution.state == State.HIDDEN else RatingForm(rating=rating),
    }


@prepared
def _dimension_scores(citation: int) -> QuerySet[DimensionScore]:
    scores = DimensionScore.objects.filter(dimension__is_offered=True, score__isnull=False)
    return scores.filter(citation=citation).select_related("dimension").order_by("dimension")
