from datetime import timedelta
from typing import Any

from celery import shared_task
from django.core.cache import cache
from django.utils import timezone

from escrutinio import stored_settings
from escrutinio.deprecation import keep_old_names
from escrutinio.jobs import enqueue
from reputation import configuration, scoring
from reputation.fan_out import simulate as simulate  # Workers look for tasks in this module.

# Long enough to gather a burst of decisions, short enough that a promotion follows promptly.
DEBOUNCE = timedelta(seconds=2)
# A recompute that takes longer is followed by a rest of its own length. Without one, a large and
# busy site would run them back to back, on a core that its readers need.
LONG_RECOMPUTE = timedelta(seconds=10)

_KEY = "recompute"
_RESTS_UNTIL = "reputation:rests-until"


@shared_task
def recompute() -> None:
    start = timezone.now()
    if (rests_until := cache.get(_RESTS_UNTIL, start)) > start:
        enqueue(recompute, key=_KEY, delay=rests_until - start)
        return
    rules = configuration.digest_in_force()
    scoring.recompute(configuration.standing_backend(), configuration.quality_backend())
    # A job keeps the settings that it began with, so it may have overwritten newer rules' scores.
    stored_settings.forget()
    if configuration.digest_in_force() != rules:
        queue_recompute()
    end = timezone.now()
    if (took := end - start) > LONG_RECOMPUTE:
        cache.set(_RESTS_UNTIL, end + took, took.total_seconds())


def queue_recompute(**kwargs: Any) -> None:
    enqueue(recompute, key=_KEY, delay=DEBOUNCE)


keep_old_names(__name__, run_trial="reputation.trials.tasks:run_trial")
