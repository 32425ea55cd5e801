import hashlib
import json
import logging
from dataclasses import asdict
from typing import Any

from escrutinio.outages import is_outage
from escrutinio.site_settings import site_settings
from reputation import configuration, planning
from reputation.configuration import Rules
from reputation.engine.backends.base import QualityBackend, StandingBackend
from reputation.engine.options import ConfigurationError
from reputation.evidence import marks, sources
from reputation.models import Trial

logger = logging.getLogger(__name__)

# How many role changes, and how many works, an outcome lists. The rest are counted.
LISTED = 100


def backends(trial: Trial) -> tuple[StandingBackend, QualityBackend]:
    rules = rules_of(trial)
    return rules.standing_backend(), rules.quality_backend()


def rules_of(trial: Trial) -> Rules:
    """Lay a trial's changes over the rules in force, or raise `ConfigurationError`.

    The trial runs on the result, and applying it stores the result, so the two cannot differ.
    """
    site = Rules.in_force()
    entries = {a: entry for a, entry in {**site.backends, **trial.backends}.items() if entry != {}}
    configuration.check_backends(entries)
    configuration.standing_backend(trial.standing, trial.standing_options, configured=entries)
    configuration.quality_backend(trial.quality, trial.quality_options, configured=entries)
    quality = trial.quality
    if quality == trial.standing and trial.standing_options != trial.quality_options:
        # One entry cannot hold two sets of options.
        while quality == trial.standing or quality in entries:
            quality += "-scores"
        entries[quality] = {"BACKEND": trial.quality, **entries.get(trial.quality, {})}
    for alias, options in (
        (trial.standing, trial.standing_options),
        (quality, trial.quality_options),
    ):
        if options:
            entry = entries.get(alias, {})
            entries[alias] = {**entry, "OPTIONS": {**(entry.get("OPTIONS") or {}), **options}}
    rules = Rules(trial.standing, quality, entries, {**site.role_policy, **trial.role_policy})
    rules.policy()
    return rules


def settings_in_force() -> dict[str, Any]:
    """Return every setting that bears on a trial, as JSON would store it."""
    return _as_stored({name: getattr(site_settings, name) for name in configuration.SETTINGS})


def evidence_digest() -> str:
    """Digest the marks that each change to the evidence leaves."""
    prints = [sorted(marks.fingerprints(source.table).items()) for source in sources.SOURCES]
    return hashlib.sha256(repr(prints).encode()).hexdigest()


def run(trial: Trial) -> None:
    """Store the trial's outcome, or why it has none. Only an outage is left for a retry."""
    try:
        rules = rules_of(trial)
        trial.tried, trial.tried_against = _as_stored(asdict(rules)), settings_in_force()
        trial.evidence_digest = evidence_digest()
        tried = rules.standing_backend(), rules.quality_backend(), rules.policy()
        trial.outcome = _outcome(planning.forecast(*tried))
    except (ConfigurationError, ArithmeticError, ValueError) as error:
        # Trying again would not help: the settings have changed, or the options break the sums.
        trial.error = str(error) or type(error).__name__
    except Exception as error:
        if is_outage(error):
            raise
        logger.exception("Trial %s failed.", trial.pk)
        # The rest is for the operator's eyes.
        trial.error = type(error).__name__
    trial.save()


def _as_stored(values: dict[str, Any]) -> dict[str, Any]:
    stored: dict[str, Any] = json.loads(json.dumps(values, default=str))
    return stored


def _outcome(forecast: planning.Effects) -> dict[str, Any]:
    outcome = {
        "role_change_count": len(forecast.role_changes),
        "role_changes": [
            {"member": c.member.pk, "before": c.before, "after": c.after, "points": c.standing}
            for c in forecast.role_changes[:LISTED]
        ],
        "move_count": len(forecast.moves),
        "moves": [asdict(move) for move in forecast.moves[:LISTED]],
    }
    # Raises ValueError for a score that is not finite, which the database would refuse.
    json.dumps(outcome, allow_nan=False)
    return outcome
