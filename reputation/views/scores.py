"""Why this number?"""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from bibliography.models import Citation
from bibliography.models.reviews import Review
from bibliography.ratings.services import offered_dimensions
from reputation import configuration, rankings
from reputation.breakdown import wording_templates
from reputation.engine.evidence import OVERALL
from reputation.models import Scored
from reputation.quality import explanations, judging


@require_safe
def of_work(request: HttpRequest, pk: int) -> HttpResponse:
    work = get_object_or_404(Citation.objects.public(), pk=pk)
    return _explain(request, Scored.WORK, work.contribution_id, work, work.get_absolute_url())


@require_safe
def of_review(request: HttpRequest, pk: int) -> HttpResponse:
    review = get_object_or_404(Review.objects.public(), pk=pk, parent=None)
    url = review.get_absolute_url()
    subject, unheard = review.contribution_id, judging.count_unheard(review)
    return _explain(request, Scored.REVIEW, subject, review.citation, url, unheard=unheard)


@require_safe
def of_member(request: HttpRequest, username: str, scored: Scored) -> HttpResponse:
    member = get_object_or_404(rankings.ranked_members(), username=username)
    return _explain(request, scored, member.pk, member, member.get_absolute_url())


def _explain(
    request: HttpRequest, scored: Scored, subject: int, name: object, url: str, unheard: int = 0
) -> HttpResponse:
    by_dimension = explanations.assessments_by_dimension(scored, subject)
    offered = offered_dimensions()
    chosen = request.GET.get("dimension", str(OVERALL))
    if chosen not in {str(OVERALL), *(str(each.pk) for each in offered)}:
        raise Http404
    assessment = by_dimension.get(int(chosen))
    context: dict[str, Any] = {
        "scored": scored.value,
        "heading": scored.label,
        "name": name,
        "url": url,
        "dimensions": [each for each in offered if each.pk in by_dimension],
        "chosen": int(chosen),
        "assessment": assessment,
        "unheard": unheard,
    }
    if assessment and assessment.value is not None:
        backend = assessment.scoreboard.quality_backend
        points = explanations.of(assessment, request.GET.get("page"))
        context |= {
            "points": points,
            "stars": explanations.in_stars(assessment, points),
            "weight_templates": wording_templates(backend, "_weights.html"),
            "share_templates": wording_templates(backend, "_share.html"),
            "formula_templates": wording_templates(backend, "_formula.html"),
        }
    else:
        context["model"] = configuration.quality_backend()
    return render(request, "reputation/quality/why.html", context)
