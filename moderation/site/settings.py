"""Changing the site's settings. Pages, the API and the command all do it here.

A change is an entry in the log, which holds each setting's stored text before and after it.
"""

from collections.abc import Iterable, Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from escrutinio import stored_settings
from escrutinio.models import SiteProfile
from escrutinio.site_settings import DECLARED, Source, as_text, problems, set_aside
from moderation import permissions
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Action, LogEntry, Member
from moderation.models.ledger import REASON_LENGTH
from moderation.signals import settings_changed


def change(actor: Member | None, values: Mapping[str, object], reason: str = "") -> LogEntry | None:
    """Store all of the values or none, and return the log's entry if any was new.

    A value may be written as its environment variable would be, and None goes back to the
    default. With no actor, the change is the operator's.
    """
    _require_owner(actor)
    return _store(actor, {name: _text(name, value) for name, value in values.items()}, reason)


@transaction.atomic
def revert(actor: Member | None, change: LogEntry, *, overwrite: bool = False) -> LogEntry:
    """Put back what a change replaced, as a new change.

    It is refused if any of its settings has been changed since, unless told to `overwrite`.
    """
    _require_owner(actor)
    if not overwrite and (names := changed_since(change, SiteProfile.locked().setting_texts)):
        message = _("Changed again since: %(names)s. Reverting would undo that too.")
        raise Conflict(message % {"names": labels(names)})
    earlier = {
        name: _text(name, texts["before"]) for name, texts in change.details["settings"].items()
    }
    entry = _store(actor, earlier, "", reverts=change.pk)
    if entry is None:
        raise Conflict(_("These settings are already as they were before that change."))
    return entry


def changed_since(change: LogEntry, stored: Mapping[str, str]) -> list[str]:
    """Name the settings that are neither as the change left them nor as it found them."""
    changed = change.details["settings"]
    return [name for name, texts in changed.items() if stored.get(name) not in texts.values()]


def history() -> QuerySet[LogEntry]:
    """Return the changes, newest first."""
    changes = LogEntry.objects.filter(action=Action.SITE_CHANGED, details__has_key="settings")
    return changes.select_related("actor").order_by("-pk")


def source(name: str) -> Source:
    """Say where a setting's value in force comes from."""
    return DECLARED[name].source


def current() -> dict[str, dict[str, object]]:
    """Describe every setting: its value, its source, and why a stored one is set aside."""
    unusable = set_aside(stored_settings.texts())
    return {
        name: {"value": setting.value, "source": setting.source}
        | ({"problem": unusable[name]} if name in unusable else {})
        for name, setting in DECLARED.items()
    }


def label(name: str) -> str:
    """Name a setting in plain words. The log may hold one that this version lacks."""
    return str(DECLARED[name].label) if name in DECLARED else name


def labels(names: Iterable[str]) -> str:
    return ", ".join(sorted(map(label, names)))


def _require_owner(actor: Member | None) -> None:
    if actor is not None and not permissions.can_manage_site(actor):
        raise NotAllowed(_("Only the site’s owners can change its settings."))


def _text(name: str, value: object) -> str | None:
    """Check one value by itself, and return the text to store."""
    if name not in DECLARED:
        message = _("There is no setting “%(name)s”. These can be changed: %(names)s.")
        raise Refusal(message % {"name": name[:80], "names": ", ".join(DECLARED)})
    setting = DECLARED[name]
    if setting.is_in_environment:
        message = _("“%(label)s” is set by the environment variable %(variable)s, which wins.")
        raise Refusal(message % {"label": setting.label, "variable": setting.variable})
    if value is None:
        return None
    try:
        # Twice, since JSON's escapes can hide a character that cannot be stored.
        return as_text(setting.parse(as_text(setting.parse(as_text(value)))))
    except ValueError as error:
        message = _("“%(label)s” (%(name)s) is not valid: %(problem)s")
        raise Refusal(message % {"label": setting.label, "name": name, "problem": error}) from error


def _store(
    actor: Member | None, texts: Mapping[str, str | None], reason: str, **details: int
) -> LogEntry | None:
    if len(reason) > REASON_LENGTH:
        message = _("A reason can have at most %(limit)d characters.")
        raise Refusal(message % {"limit": REASON_LENGTH})
    try:
        with transaction.atomic():
            profile = SiteProfile.locked()
            before = profile.setting_texts
            names = [name for name, text in texts.items() if text != before.get(name)]
            after = {name: text for name, text in {**before, **texts}.items() if text is not None}
            # What was set aside already must not keep the owner from mending something else.
            unusable = set_aside(before).keys() - texts.keys()
            in_force = {name: text for name, text in after.items() if name not in unusable}
            if problem := next(problems(in_force, list(texts)), ""):
                raise Refusal(problem)
            if not names:
                return None
            profile.store_settings(after)
            changed = {name: {"before": before.get(name), "after": texts[name]} for name in names}
            entry = LogEntry.objects.create(
                actor=actor,
                action=Action.SITE_CHANGED,
                reason=reason,
                details={"settings": changed, **details},
            )
            settings_changed.send(SiteProfile, names=frozenset(names), actor=actor)
            return entry
    except BaseException:
        # A receiver may have read the values that are now rolled back.
        stored_settings.forget()
        raise
