"""How much a member may do in a day, and have waiting. Moderators have no limits."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import timedelta
from typing import NoReturn

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from escrutinio.deprecation import keep_old_names
from escrutinio.site_settings import site_settings
from moderation.errors import RateLimited, Refusal
from moderation.models import Batch, Member, Role, State
from moderation.models.spam import Allowance
from moderation.switched_off import is_switched_on

# An empty bucket fills again, evenly, in this time.
PERIOD = timedelta(days=1)
# Nobody knows when deciders will make room.
RETRY_WHEN_FULL = timedelta(hours=1)
# Room for any way of writing "no limit", yet a number that a float can hold.
_HIGHEST = 10**20

_FOR_USERS = {
    "contribute": 500,
    "import": 50_000,
    "report": 50,
    "create_group": 20,
    "invite": 200,
    "machine_translate": 200,
    "look_up": 300,
    # These two cap what is waiting, whenever it was sent.
    "pending": 500,
    "pending_imported": 25_000,
}
DEFAULTS: dict[str, dict[str, int]] = {
    Role.USER: _FOR_USERS,
    Role.COLLABORATOR: {name: 4 * limit for name, limit in _FOR_USERS.items()},
}

_refusals: ContextVar[list[RateLimited]] = ContextVar("refusals")
_are_lifted = ContextVar("limits lifted", default=False)


def check_submission(author: Member, count: int, *, batch: Batch | None = None) -> None:
    """Count contributions against their author's limits, or refuse them all."""
    if _are_lifted.get():
        return
    _check_pending(author, count, imported=batch is not None)
    spend(author, "import" if batch else "contribute", count)


def check_import(author: Member, count: int) -> None:
    """Refuse at its start an import that a limit would stop halfway. Nothing is counted."""
    if count and author.role in DEFAULTS:
        _check_pending(author, count, imported=True)
        allowance = author.allowances.filter(action="import").first()
        _draw(allowance or Allowance(), count, _limit(author, "import"))


@transaction.atomic
def spend(member: Member, action: str, count: int = 1) -> None:
    """Count an action against the member's daily limit, or raise `RateLimited`."""
    if count and member.role in DEFAULTS:
        locked = Allowance.objects.select_for_update()
        allowance, _is_new = locked.get_or_create(member=member, action=action)
        _draw(allowance, count, _limit(member, action))
        allowance.save()


@contextmanager
def collect_refusals() -> Iterator[list[RateLimited]]:
    """Collect the refusals that limits raise within the block, whoever catches them."""
    token = _refusals.set([])
    try:
        yield _refusals.get()
    finally:
        _refusals.reset(token)


@contextmanager
def lifted() -> Iterator[None]:
    """Lift the limits within the block: for machines that the operator runs, not for people."""
    token = _are_lifted.set(True)
    try:
        yield
    finally:
        _are_lifted.reset(token)


def problems() -> Iterator[str]:
    """What is wrong with the operator's limits."""
    for role, given in site_settings.limits.items():
        if role not in DEFAULTS or not isinstance(given, dict):
            yield f"{role!r} should be one of {', '.join(DEFAULTS)}, with an object of limits."
            continue
        for name, limit in given.items():
            if name not in _FOR_USERS:
                yield f"{name!r} is not one of {', '.join(_FOR_USERS)}."
            elif type(limit) is not int or not 1 <= limit <= _HIGHEST:
                yield f"{name} should be a whole number from 1 to {_HIGHEST:.0e}, not {limit!r}."


def _limit(member: Member, name: str) -> int:
    if problem := next(problems(), None):
        # Commands skip Django's checks, which would have said so at the start.
        raise Refusal(f"ESCRUTINIO_LIMITS is not valid: {problem}")
    return int(site_settings.limits.get(member.role, {}).get(name, DEFAULTS[member.role][name]))


def _draw(allowance: Allowance, count: int, limit: int) -> None:
    _check_size(count, limit)
    now = timezone.now()
    used = max(0, allowance.used - limit * ((now - allowance.at) / PERIOD)) + count
    if used > limit:
        seconds = math.ceil((used - limit) / limit * PERIOD.total_seconds())
        minutes = math.ceil(seconds / 60)
        message = ngettext(
            "This would pass your daily limit of %(limit)d. Try again in %(minutes)d minute.",
            "This would pass your daily limit of %(limit)d. Try again in %(minutes)d minutes.",
            minutes,
        )
        _refuse(message % {"limit": limit, "minutes": minutes}, seconds)
    allowance.used, allowance.at = used, now


def _check_pending(author: Member, count: int, *, imported: bool) -> None:
    if not count or author.role not in DEFAULTS:
        return
    limit = _limit(author, "pending_imported" if imported else "pending")
    _check_size(count, limit)
    # What is switched off can be neither decided nor withdrawn, so it must not use up the limit.
    shown = author.contributions.filter(is_switched_on())
    waiting = shown.filter(state=State.PENDING, batch__isnull=not imported).count()
    if waiting + count > limit:
        message = _(
            "This would pass your limit of %(limit)d contributions waiting: you have %(waiting)d. "
            "Try again when some are decided, or withdraw some."
        )
        _refuse(
            message % {"limit": limit, "waiting": waiting}, int(RETRY_WHEN_FULL.total_seconds())
        )


def _check_size(count: int, limit: int) -> None:
    # Not `RateLimited`: no wait would help.
    if count > limit:
        message = _("That is %(count)d at once, and your limit is %(limit)d. Send fewer at a time.")
        raise Refusal(message % {"count": count, "limit": limit})


def _refuse(message: str, seconds: int) -> NoReturn:
    refusal = RateLimited(message, seconds)
    _refusals.get([]).append(refusal)
    raise refusal


keep_old_names(__name__, watching="collect_refusals")
