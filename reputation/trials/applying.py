"""Making the rules of a finished trial the site's own."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from escrutinio import stored_settings
from escrutinio.models import SiteProfile
from escrutinio.site_settings import DECLARED
from moderation import permissions
from moderation.accounts.administrators import owners
from moderation.errors import Conflict, NotAllowed
from moderation.models import Member
from moderation.site import settings
from reputation.configuration import Rules
from reputation.engine.options import ConfigurationError
from reputation.models import Trial
from reputation.rules.forms import differences
from reputation.trials import running


@dataclass(frozen=True)
class Prospect:
    """What applying a trial would come to, as things stand."""

    # The new value of each setting that would change.
    changes: dict[str, Any]
    # Why it cannot be applied, or "".
    obstacle: str
    settings_have_moved: bool = False
    data_has_moved: bool = False
    drops_scores: bool = False

    @property
    def warnings(self) -> list[str]:
        found = []
        if self.settings_have_moved:
            found.append(
                _(
                    "The site’s rules have been changed since this trial. Applying it may undo "
                    "that change, and the result may differ from what the trial showed."
                )
            )
        if self.drops_scores:
            found.append(
                _(
                    "Reviews, reviewers and authors would lose their scores, because this model "
                    "scores only works."
                )
            )
        if self.data_has_moved:
            found.append(
                _(
                    "Contributions, ratings or members have changed since this trial, so the "
                    "result may differ from what the trial showed."
                )
            )
        return found


def prospect(trial: Trial) -> Prospect:
    if not trial.outcome:
        return Prospect({}, _("Only a trial that has been worked out can be applied."))
    if not trial.tried:
        return Prospect({}, _("This trial is too old to apply. Try the same rules again."))
    in_force = running.settings_in_force()
    changes = {name: value for name, value in trial.tried.items() if value != in_force[name]}
    if not changes:
        return Prospect({}, _("These are the rules in force."))
    if pinned := [DECLARED[name].variable for name in changes if DECLARED[name].is_in_environment]:
        message = _(
            "These rules cannot be applied here, because the environment sets %(variables)s. "
            "Ask whoever runs the server to remove that."
        )
        return Prospect(changes, message % {"variables": ", ".join(sorted(pinned))})
    return Prospect(
        changes,
        "",
        settings_have_moved=in_force != trial.tried_against,
        data_has_moved=running.evidence_digest() != trial.evidence_digest,
        drops_scores=_drops_scores(trial),
    )


@transaction.atomic
def apply(owner: Member, trial: Trial, *, overwrite: bool = False) -> Prospect:
    """Store the rules that a trial tried, which queues a recompute, and return what that came to.

    If the site's rules have changed since, it is refused unless told to `overwrite`. New data only
    earns a warning, since a busy site always has some.
    """
    if not permissions.can_manage_site(owner):
        raise NotAllowed(whom_to_ask())
    SiteProfile.locked()
    stored_settings.forget()
    found = prospect(trial)
    if found.obstacle:
        raise Conflict(found.obstacle)
    if found.settings_have_moved and not overwrite:
        raise Conflict(found.warnings[0])
    settings.change(owner, found.changes)
    return found


def changed_fields(trial: Trial) -> list[tuple[str, str, str]]:
    """List what applying a trial would change: each label, with its value now and then."""
    try:
        return differences(Rules.in_force(), Rules(**trial.tried)) if trial.tried else []
    except ConfigurationError:
        # Its backend has been uninstalled. Applying it is refused, with that reason.
        return []


def _drops_scores(trial: Trial) -> bool:
    """Tell whether applying a trial would take the scores from reviews, reviewers and authors."""
    if Rules.in_force().quality_backend().scores_only_works:
        return False
    try:
        return Rules(**trial.tried).quality_backend().scores_only_works
    except ConfigurationError:
        return False


def whom_to_ask() -> str:
    names = [str(each) for each in owners().order_by("username")]
    if not names:
        return _("Only an owner of the site can apply these rules. Ask whoever runs the server.")
    message = _("Only an owner of the site can apply these rules. Ask: %(names)s.")
    return message % {"names": ", ".join(names)}
