from datetime import timedelta
from typing import Any, TypeGuard

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography.models import Citation
from escrutinio.jobs import enqueue
from escrutinio.models import Job, JobState
from escrutinio.switches import RATINGS
from moderation import permissions
from moderation.errors import NotAllowed
from moderation.models import Member, Role
from reputation.models import Trial
from reputation.trials import tasks
from reputation.trials.running import backends

KEEP = timedelta(days=7)


def can_try_rules(visitor: permissions.Visitor) -> TypeGuard[Member]:
    return permissions.can_moderate(visitor) or permissions.can_manage_site(visitor)


@transaction.atomic
def start(moderator: Member, trial: Trial) -> Trial:
    """Save a trial, and queue a job to work it out.

    A wrong backend or option raises `ConfigurationError`.
    """
    if not can_try_rules(moderator):
        raise NotAllowed(_("Only moderators try other rules."))
    backends(trial)
    Trial.objects.filter(created_at__lt=timezone.now() - KEEP).delete()
    trial.save()
    enqueue(tasks.run_trial, trial_id=trial.pk)
    return trial


def with_failure(trial: Trial) -> Trial:
    """Give the trial an error, unsaved, if its job was given up before it could store one."""
    given_up = Job.objects.filter(
        task=tasks.run_trial.name, kwargs__trial_id=trial.pk, state=JobState.FAILED
    )
    if not (trial.outcome or trial.error) and given_up.exists():
        trial.error = _("The job stopped before it had an answer.")
    return trial


def role_changes(outcome: dict[str, Any]) -> list[dict[str, Any]]:
    listed = outcome["role_changes"]
    members = Member.objects.in_bulk([each["member"] for each in listed])
    return [
        each
        | {
            "member": members[each["member"]],
            "before": Role(each["before"]),
            "after": Role(each["after"]),
        }
        for each in listed
    ]


def moves(outcome: dict[str, Any]) -> list[dict[str, Any]]:
    """List a trial's score moves, without the works that have left the public eye since."""
    listed = outcome["moves"] if RATINGS.is_on else []
    works = Citation.objects.public().in_bulk([each["citation_id"] for each in listed])
    return [
        each | {"work": works[each["citation_id"]]}
        for each in listed
        if each["citation_id"] in works
    ]
