"""The slow half of a recompute: find what must change, without writing or locking anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from django.utils import timezone

from escrutinio import bulk, pacing
from moderation.models import Member, Role
from reputation import configuration, digests, evidence, history, nominations, statements
from reputation.engine.backends.base import QualityBackend, StandingBackend
from reputation.engine.evidence import Evidence, Members
from reputation.engine.options import ConfigurationError
from reputation.engine.policy import RolePolicy, RoleVerdicts
from reputation.engine.results import Parts, Quality, Standing
from reputation.evidence import marks
from reputation.models import Scoreboard, Statement
from reputation.quality import assessments, columns
from reputation.quality.priors import without_priors

# A recompute that finds nothing to store leaves a mark under this name, and no other trace.
IDLE = "idle recomputes"


@dataclass(frozen=True)
class RoleChange:
    member: Member
    before: Role
    after: Role
    standing: float


@dataclass(frozen=True)
class Plan:
    """What differs between the stored result and a fresh one, ready to write."""

    # Its version is the one that was stored when the plan was begun, or 0.
    scoreboard: Scoreboard
    rescored: list[bulk.Row]
    snapshots: list[bulk.Row]
    statements: list[bulk.Row]
    # The members whose statement is to go.
    emptied: list[int]
    role_changes: list[RoleChange]
    nominees: set[int]
    assessments: assessments.AssessmentChanges
    columns: columns.ColumnChanges
    # The marks of idle recomputes when the plan was begun.
    idle_marks: dict[int, int] = field(default_factory=dict)

    @property
    def moves_scores(self) -> bool:
        found, copies = self.assessments, self.columns
        members = (self.rescored, self.snapshots, self.statements, self.emptied)
        works = (found.rows, found.gone, copies.citations, copies.dimension_scores, copies.reviews)
        return any((*members, *works))


@dataclass(frozen=True)
class Effects:
    """What members notice of a recompute."""

    role_changes: list[RoleChange]
    moves: list[columns.Move]


def plan(backend: StandingBackend, quality_backend: QualityBackend) -> Plan:
    board = Scoreboard.of(backend, quality_backend)
    board.rules_digest = configuration.rules_digest(backend, quality_backend)
    board.version = Scoreboard.objects.values_list("version", flat=True).first() or 0
    idle_marks = marks.fingerprints(IDLE)
    facts, standing, quality = _scored(backend, quality_backend)
    board.computed_at = timezone.now()
    pacing.rest()
    board.collaborator_threshold = standing.thresholds.collaborator
    board.moderator_threshold = standing.thresholds.moderator
    verdicts = configuration.role_policy().decide(facts, standing)
    stored = dict(Member.objects.values_list("pk", "standing"))
    scores = _by_member(facts, standing)
    changed, emptied = _statement_changes(facts.members, backend.explain(facts))
    return Plan(
        scoreboard=board,
        rescored=[(new, pk) for pk, new in scores.items() if new != stored.get(pk)],
        snapshots=history.changes(stored, scores, timezone.localdate()),
        statements=changed,
        emptied=emptied,
        role_changes=_role_changes(facts.members, verdicts, scores),
        nominees=set(facts.members.id[verdicts.nominated].tolist()),
        assessments=assessments.changes(quality),
        columns=columns.changes(quality),
        idle_marks=idle_marks,
    )


def forecast(
    backend: StandingBackend, quality_backend: QualityBackend, policy: RolePolicy | None = None
) -> Effects:
    facts, standing, quality = _scored(backend, quality_backend)
    verdicts = (policy or configuration.role_policy()).decide(facts, standing)
    role_changes = _role_changes(facts.members, verdicts, _by_member(facts, standing))
    return Effects(role_changes, columns.changes(quality).moves)


def _scored(
    backend: StandingBackend, quality_backend: QualityBackend
) -> tuple[Evidence, Standing, Quality]:
    facts = evidence.load(backend, quality_backend)
    pacing.rest()
    standing = backend.standing(facts)
    thresholds = (standing.thresholds.collaborator, standing.thresholds.moderator)
    if not (np.isfinite(standing.scores).all() and np.isfinite(thresholds).all()):
        raise ConfigurationError(f"The backend {backend.name!r} gave points that are not finite.")
    quality = quality_backend.quality(evidence.without_replies(facts), standing)
    return facts, standing, without_priors(quality)


def _by_member(facts: Evidence, standing: Standing) -> dict[int, float]:
    return dict(zip(facts.members.id.tolist(), standing.scores.tolist(), strict=True))


def _statement_changes(
    members: Members, explanation: Sequence[Parts]
) -> tuple[list[bulk.Row], list[int]]:
    stored = dict(Statement.objects.values_list("member", "digest"))
    lines = [(members.rows(parts.member), parts) for parts in explanation]
    total, has_lines = np.zeros(len(members)), np.zeros(len(members), np.bool_)
    for rows, parts in lines:
        total += np.bincount(rows, parts.points, len(members))
        has_lines[rows] = True
    # The total is printed too, and many slight changes can move it.
    digested = digests.of_rows("statement", [total])
    digests.add_lines(digested, lines)
    listed = members.id[has_lines].tolist()
    fresh = dict(zip(listed, digests.as_text(digested[has_lines]), strict=True))
    differs = np.isin(members.id, [pk for pk, digest in fresh.items() if digest != stored.get(pk)])
    moved = statements.by_member([statements.only(parts, differs[rows]) for rows, parts in lines])
    changed = [(pk, Scoreboard.ID, statements.pack(own), fresh[pk]) for pk, own in moved.items()]
    return changed, [member for member in stored if member not in fresh]


def _role_changes(
    members: Members, verdicts: RoleVerdicts, scores: dict[int, float]
) -> list[RoleChange]:
    before, after = members.role, verdicts.role.copy()
    # A ban suspends a role, so that lifting it gives the role back with its seniority.
    banned = Member.objects.filter(banned_at__isnull=False).values_list("pk", flat=True)
    suspended = members.banned & np.isin(members.id, list(banned))
    after[suspended] = before[suspended]
    # A declined nominee waits, even if they would no longer need to be confirmed.
    moderator = evidence.ROLES[Role.MODERATOR]
    declined = nominations.recent_declines().values_list("member", flat=True)
    held_back = (after == moderator) & np.isin(members.id, list(declined))
    after[held_back] = before[held_back]
    # `moderation.roles` would refuse to demote the last moderator; a dry run must foresee that.
    serving = members.id[(before == moderator) & members.active]
    if len(serving) and moderator not in after[members.active]:
        after[members.id == max(serving, key=scores.__getitem__)] = moderator

    # Highest role first: a new moderator frees the last one to step down.
    rows = sorted((before != after).nonzero()[0], key=lambda row: -after[row])
    ids = members.id[rows].tolist()
    accounts = Member.objects.in_bulk(ids)
    roles = {code: Role(name) for name, code in evidence.ROLES.items()}
    return [
        RoleChange(accounts[pk], roles[before[row]], roles[after[row]], scores[pk])
        for pk, row in zip(ids, rows, strict=True)
    ]
