from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.safestring import SafeString

from bibliography.models import Citation
from bibliography.models.reviews import ReviewEdit
from bibliography.reviews import markdown, threads, versions
from bibliography.reviews.forms import ReviewForm
from bibliography.translations import providers
from moderation.evaluations.services import prefetch
from moderation.permissions import Visitor

register = template.Library()
register.filter("markdown", markdown.to_html)


@register.filter
def changes(edit: ReviewEdit) -> SafeString:
    return versions.difference(versions.text_before(edit), edit.text)


@register.simple_tag
def discussion(
    visitor: Visitor, citation: Citation, asked: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """One page of the reviews. `asked` is the address's query."""
    asked = asked or {}
    places = threads.outline(visitor, citation)
    page = threads.page_of(places, asked.get("page"), holding=asked.get("review"))
    posts = threads.load(visitor, citation, page)
    prefetch(visitor, [post.review.contribution for post in posts if post.review])
    return {
        "page": page,
        "posts": posts,
        "reviews": {post.review for post in posts},
        "form": ReviewForm(auto_id="review_%s") if visitor.is_authenticated else None,
        "can_translate": visitor.is_authenticated and providers.configured() is not None,
    }
