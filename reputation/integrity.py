"""Stored scores against a fresh computation."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.utils import timezone

from bibliography.models import Citation
from bibliography.models.ratings import DimensionScore
from bibliography.models.reviews import Review
from escrutinio.integrity import Finding, register, repairs
from escrutinio.models import Job, JobState
from moderation.models import Member
from reputation import configuration, evidence, scoring, tasks
from reputation.engine.results import Quality
from reputation.evidence import kept, sources
from reputation.models import Assessment, Scoreboard
from reputation.quality import assessments, columns
from reputation.quality.priors import without_priors

# A score on the edge between two roundings may fall either way.
TOLERANCE = 1.5 * 10**-columns.DECIMALS
UNFINISHED = (JobState.WAITING, JobState.RUNNING)


@register
def kept_evidence() -> Iterator[Finding]:
    yield (
        "kept-evidence",
        "Rows that differ from the copies that recomputes keep",
        [pk for source in sources.SOURCES for pk in kept.differing_ids(source)],
    )


@register
def scores() -> Iterator[Finding]:
    queued = Job.objects.filter(task=tasks.recompute.name, state__in=UNFINISHED)
    # The nightly one is always planned ahead, and does not mean that scores are behind.
    if queued.filter(Q(slot="") | Q(due_at__lte=timezone.now())).exists():
        return
    backend, quality_backend = configuration.standing_backend(), configuration.quality_backend()
    facts = evidence.load(backend, quality_backend, full=True)
    members = Member.objects.exclude(standing=0, contributions=None)
    if board := Scoreboard.objects.first():
        # Some scores fade with time, which is no damage.
        facts = replace(facts, now=board.computed_at.timestamp())
        # Joining queues no recompute, so a newcomer may not have been scored yet.
        members |= Member.objects.filter(date_joined__lte=board.computed_at)
    standing = backend.standing(facts)
    fresh = dict(zip(facts.members.id.tolist(), standing.scores.tolist(), strict=True))
    stored = members.distinct().values_list("pk", "standing")
    yield (
        "standing",
        "Members whose points differ from a fresh computation",
        [pk for pk, points in stored if pk in fresh and _differ(points, fresh[pk])],
    )
    facts = evidence.without_replies(facts, full=True)
    yield from _quality(without_priors(quality_backend.quality(facts, standing)))


@repairs(
    "kept-evidence", "standing", "work-scores", "review-scores", "assessments", whole_site=True
)
def _recompute(ids: list[int]) -> None:
    kept.forget()
    scoring.recompute(configuration.standing_backend(), configuration.quality_backend())


def _quality(quality: Quality) -> Iterator[Finding]:
    changes = columns.changes(quality)
    rated = Citation.objects.exclude(score=None, rating_count=0)
    works = {row[0]: row[1:] for row in rated.values_list("pk", "score", "rating_count")}
    by_dimension = DimensionScore.objects.values_list(
        "citation", "dimension", "score", "rating_count"
    )
    parts = {row[:2]: row[2:] for row in by_dimension}
    yield (
        "work-scores",
        "Citations whose score differs from a fresh computation",
        [pk for score, count, pk in changes.citations if _is_off(works, pk, score, count)]
        + [row[0] for row in changes.dimension_scores if _is_off(parts, row[:2], *row[2:])],
    )
    reviews = dict(Review.objects.values_list("contribution", "score"))
    yield (
        "review-scores",
        "Contributions whose review's score differs from a fresh computation",
        [pk for score, pk in changes.reviews if _differ(reviews.get(pk), score)],
    )
    found = assessments.changes(quality)
    rows = Assessment.objects.values_list(*assessments.KEY, "value", "count")
    assessed = {row[:3]: row[3:] for row in rows}
    surplus = Assessment.objects.in_bulk(found.gone).values()
    yield (
        "assessments",
        "Contributions or members whose explained score is outdated",
        [
            subject
            for scored, subject, dimension, value, _low, _high, count, *_rest in found.rows
            if count and _is_off(assessed, (scored, subject, dimension), value, count)
        ]
        + [each.subject for each in surplus if each.count],
    )


def _is_off(stored: Mapping[Any, Any], key: object, score: float | None, count: int) -> bool:
    stored_score, stored_count = stored.get(key, columns.UNRATED)
    return stored_count != count or _differ(stored_score, score)


def _differ(stored: float | None, fresh: float | None) -> bool:
    if stored is None or fresh is None:
        return stored is not fresh
    return bool(abs(stored - fresh) > TOLERANCE)
