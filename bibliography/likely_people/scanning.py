"""Looking through the people for pairs to list.

It reads and writes a chunk at a time and keeps no cursor, so it may be killed or repeated.
"""

from collections.abc import Iterator, Sequence

from bibliography import people
from bibliography.likely_people import evidence, names
from bibliography.likely_people.evidence import Evidence
from bibliography.likely_people.names import Name, NamePair
from bibliography.models.likely_people import NameLikeness, PersonPair
from escrutinio import pacing
from escrutinio.batching import batched

CHUNK = 500
LEAST_SCORE = 3
# People who bear one surname: few enough to speak for a pair, and enough to speak against it.
FEW_BEARERS = 3
MANY_BEARERS = 25
MANY_RIVALS = 3

_NAME_POINTS = {
    NameLikeness.SPACING: 6,
    NameLikeness.FULLER: 4,
    NameLikeness.ORDER: 3,
    NameLikeness.INITIALS: 2,
    NameLikeness.SPELLING: 1,
    NameLikeness.SHORTENED: 1,
}


def scan() -> None:
    """Bring the stored pairs up to date. One found again keeps its id, and so its buttons."""
    kept: set[tuple[int, int]] = set()
    for some in batched(names.similar(dict(_names()), pacing.rest), CHUNK):
        pacing.rest()
        likely = list(_likely(some))
        PersonPair.objects.bulk_create(
            likely,
            update_conflicts=True,
            unique_fields=("first", "second"),
            update_fields=("likeness", "rivals", "score"),
        )
        kept.update((each.first_id, each.second_id) for each in likely)
    # A merged pair's row stays, so that it is listed again if the merge is undone.
    unjudged = PersonPair.objects.filter(
        dismissed_at=None, first__merged_into=None, second__merged_into=None
    )
    rows = unjudged.values_list("pk", "first", "second")
    for stale in batched([row[0] for row in rows if row[1:] not in kept], CHUNK):
        pacing.rest()
        unjudged.filter(pk__in=stale).delete()


def score(pair: NamePair, shared: Evidence) -> int:
    """Add up what speaks for a pair, less what speaks against it. It orders the list."""
    are_close = shared.years_apart is not None and shared.years_apart <= evidence.CLOSE_YEARS
    points = (
        (3, len(shared.coauthors) > 0),
        (1, len(shared.coauthors) > 1),
        (1, bool(shared.subjects or shared.keywords)),
        (1, bool(shared.journals)),
        (1, are_close),
        (1, pair.bearers <= FEW_BEARERS),
        (-1, pair.bearers >= MANY_BEARERS),
        (-2, pair.rivals > 0),
        (-1, pair.rivals >= MANY_RIVALS),
        (-3, shared.are_far_apart),
    )
    return _NAME_POINTS[pair.likeness] + sum(worth for worth, applies in points if applies)


def _names() -> Iterator[tuple[int, Name]]:
    rows, last = people.directory("").order_by("pk").values_list("pk", "sort_name"), 0
    while some := list(rows.filter(pk__gt=last)[:CHUNK]):
        yield from ((pk, Name.of(name)) for pk, name in some)
        last = some[-1][0]
        pacing.rest()


def _likely(pairs: Sequence[NamePair]) -> Iterator[PersonPair]:
    careers = evidence.careers({pk for pair in pairs for pk in (pair.first, pair.second)})
    for pair in pairs:
        shared = Evidence.of(careers[pair.first], careers[pair.second])
        if not shared.are_named_together and (points := score(pair, shared)) >= LEAST_SCORE:
            yield PersonPair(
                first_id=pair.first,
                second_id=pair.second,
                likeness=pair.likeness,
                rivals=pair.rivals,
                score=points,
            )
