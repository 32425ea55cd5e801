from typing import Any

from django import template

from bibliography.models import Citation
from bibliography.panels import WorkPage
from bibliography.ratings import panels, scale
from escrutinio.deprecation import deprecated
from moderation import permissions

register = template.Library()
register.filter("in_stars", scale.to_stars)
register.filter("judgement_in_stars", scale.judgement_to_stars)
register.filter("star_text", scale.as_text)


@register.simple_tag
@deprecated("bibliography.ratings.panels.rating_panel")
def rating_panel(visitor: permissions.Visitor, citation: Citation) -> dict[str, Any]:
    return panels.rating_panel(WorkPage(visitor, citation)) or {"dimensions": []}
