"""The panel of a work's reviews."""

from typing import Any

from bibliography.panels import WORK_PANELS, WorkPage
from bibliography.reviews import threads
from bibliography.reviews.forms import ReviewForm
from bibliography.translations import providers
from escrutinio.switches import REVIEWS
from moderation.evaluations import services as evaluations
from moderation.reports.services import reportable_ids


@WORK_PANELS.register(
    "bibliography/reviews/_panel.html",
    place="main",
    order=50,
    stylesheet="bibliography/reviews.css",
    switch=REVIEWS,
)
def reviews_panel(page: WorkPage) -> dict[str, Any] | None:
    """Gather the reviews, unless a visitor who cannot write one would find none."""
    panel = gather_reviews(page)
    return panel if panel["posts"] or panel["form"] else None


def gather_reviews(page: WorkPage) -> dict[str, Any]:
    """Gather one page of the reviews, each with its evaluations, and the form for a new one."""
    visitor, citation = page.visitor, page.citation
    places = threads.outline(visitor, citation)
    shown = threads.page_of(places, page.query.get("page"), holding=page.query.get("review"))
    posts = threads.load(visitor, citation, shown)
    contributions = [post.review.contribution for post in posts if post.review]
    evaluations.prefetch(visitor, contributions)
    return {
        "page": shown,
        "posts": posts,
        "evaluated_posts": [
            (post, post.review and evaluations.summary(visitor, post.review.contribution))
            for post in posts
        ],
        "reviews": {post.review for post in posts},
        "reportable": reportable_ids(visitor, contributions),
        "form": ReviewForm(auto_id="review_%s") if visitor.is_authenticated else None,
        "can_translate": visitor.is_authenticated and providers.configured() is not None,
    }
