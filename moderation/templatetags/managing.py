"""The side navigation of the owners' pages."""

from django import template
from django.http import HttpRequest
from django.urls import reverse

from moderation.site import sections

register = template.Library()


@register.inclusion_tag("moderation/site/_sections.html")
def site_sections(request: HttpRequest) -> dict[str, object]:
    links = {reverse(section.route): section.label for section in sections.registered()}
    current = max((url for url in links if request.path.startswith(url)), key=len, default="")
    return {"links": links, "current": current}
