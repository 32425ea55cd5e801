"""Keep three jurors seated for everything that waits for a jury.

A jury stays with its contribution through changes and undos, so nobody can draw again and again
until they like the jurors.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import timedelta
from functools import cached_property
from itertools import islice

import numpy as np
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from escrutinio.batching import batched
from moderation import approval, locks, permissions
from moderation.approval import JURY_SIZE
from moderation.juries import summons
from moderation.models import Contribution, Member, State, Vote
from moderation.models.juries import Seat
from moderation.switched_off import is_switched_on

PATIENCE = timedelta(days=3)
# Contributions locked at a time, so that a long queue does not keep deciders waiting.
CHUNK = 500


def summon(contributions: Sequence[Contribution]) -> None:
    """Put locked contributions to their juries, drawing those that are missing."""
    cases = list(_for_juries().filter(pk__in=[each.pk for each in contributions]))
    if not cases:
        return
    Seat.objects.filter(contribution__in=cases, is_vacated=False).update(summoned_at=timezone.now())
    Sitting(cases).fill(remind=True)


def replace_silent() -> None:
    """Replace jurors who are silent, banned or gone, and seat the juries that are missing."""
    # A juror cannot vote on what is switched off, so their silence on it costs them no seat.
    cases_shown = _for_juries().filter(is_switched_on())
    for chunk in batched(cases_shown.only("pk").order_by("pk"), CHUNK):
        with transaction.atomic():
            locked = locks.lock_all(chunk)
            cases = [each for each in locked if each.is_pending and not each.needs_moderator]
            Sitting(cases).fill(remind=False)


def _for_juries() -> QuerySet[Contribution]:
    return Contribution.objects.filter(state=State.PENDING, needs_moderator=False)


class Sitting:
    """The juries of some locked contributions, read and written in a few queries."""

    def __init__(self, cases: Sequence[Contribution]) -> None:
        self.cases = cases
        self.seats: dict[int, list[Seat]] = defaultdict(list)
        for seat in Seat.objects.filter(contribution__in=cases).select_related("juror"):
            self.seats[seat.contribution_id].append(seat)
        self.voters: dict[int, set[int]] = defaultdict(set)
        votes = Vote.objects.current().filter(contribution__in=cases)
        for case, voter in votes.values_list("contribution", "voter"):
            self.voters[case].add(voter)
        self.batch_jurors: dict[int, list[int]] = {}
        self.taken: list[Seat] = []
        self.vacated: list[Seat] = []
        self.to_tell: list[tuple[int, Contribution]] = []

    def fill(self, *, remind: bool) -> None:
        for case in self.cases:
            staying = self._fill(case)
            if remind and case.batch_id is None:
                self.to_tell += [(juror, case) for juror in staying - self.voters[case.pk]]
        Seat.objects.filter(pk__in=[seat.pk for seat in self.vacated]).update(is_vacated=True)
        Seat.objects.bulk_create(self.taken)
        summons.send(self.to_tell)

    def _fill(self, case: Contribution) -> set[int]:
        """Fill one jury, and return the jurors who keep their seats."""
        held = [seat for seat in self.seats[case.pk] if not seat.is_vacated]
        able = [seat for seat in held if permissions.can_contribute(seat.juror)]
        silent = [seat for seat in able if self._is_silent(seat)]
        empty = JURY_SIZE - len(able)
        found = self._find(case, empty + len(silent), at_least=1 if able else JURY_SIZE)
        # A silent juror sits on until there is someone to take their place.
        staying = set(able) - set(silent[: max(len(found) - empty, 0)])
        self.vacated += [seat for seat in held if seat not in staying]
        self.taken += [Seat(contribution=case, juror_id=juror) for juror in found]
        return {seat.juror_id for seat in staying}

    def _is_silent(self, seat: Seat) -> bool:
        has_voted = seat.juror_id in self.voters[seat.contribution_id]
        return not has_voted and timezone.now() - seat.summoned_at >= PATIENCE

    def _find(self, case: Contribution, wanted: int, *, at_least: int) -> list[int]:
        """Find new jurors: those who sit on the rest of its import, and otherwise by lot."""
        if not wanted:
            return []
        excluded = {case.author_id, case.party_id, *self.voters[case.pk]}
        excluded.update(seat.juror_id for seat in self.seats[case.pk])
        serving = self._serving(case.batch_id) if case.batch_id else []
        known = list(islice((juror for juror in serving if juror not in excluded), wanted))
        drawn = self._draw(wanted - len(known), excluded.union(known))
        if len(known) + len(drawn) < at_least:
            return []
        serving += drawn
        self.to_tell += [(juror, case) for juror in drawn]
        return known + drawn

    def _serving(self, batch_id: int) -> list[int]:
        """Who was lately summoned for this import. Those drawn meanwhile are added to the list."""
        if batch_id not in self.batch_jurors:
            seats = Seat.objects.filter(
                permissions.in_good_standing("juror__"),
                juror__standing__gt=0,
                contribution__batch=batch_id,
                is_vacated=False,
                summoned_at__gt=timezone.now() - PATIENCE,
            )
            latest = seats.values_list("juror").annotate(last=Max("pk")).order_by("-last")
            self.batch_jurors[batch_id] = [juror for juror, _last in latest]
        return self.batch_jurors[batch_id]

    def _draw(self, count: int, excluded: Collection[int | None]) -> list[int]:
        if not count:
            return []
        ids, standings = self._pool["id"], self._pool["standing"]
        barred = np.flatnonzero(np.isin(ids, [pk for pk in excluded if pk is not None]))
        places = approval.draw_jury(standings, np.random.default_rng(), barred.tolist(), count)
        return [int(ids[place]) for place in places]

    @cached_property
    def _pool(self) -> np.ndarray:
        members = Member.objects.filter(permissions.in_good_standing(), standing__gt=0)
        rows = list(members.values_list("pk", "standing"))
        return np.array(rows, [("id", "i8"), ("standing", "f8")])
