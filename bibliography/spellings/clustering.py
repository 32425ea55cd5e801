"""Gathering a field's spellings into clusters that are probably one name each."""

from collections.abc import Callable, Hashable, Mapping

from bibliography.spellings.fields import Field, Usage
from bibliography.spellings.names import Name
from bibliography.spellings.rules import RULES, Entry


def clusters(
    usages: Mapping[str, Usage], field: Field, *, between_steps: Callable[[], None] = lambda: None
) -> list[list[str]]:
    """Return each set of two or more spellings that the field's rules join, in a fixed order."""
    entries = _entries(usages, field, between_steps)
    cluster_of = {entry: [entry] for entry in entries}
    for rule in RULES[field]:
        for entry, candidates in rule(entries, field):
            between_steps()
            if other := _only_one(entry, candidates, cluster_of):
                _join(cluster_of[entry], cluster_of[other], cluster_of)
    found = (
        sorted(spelling for entry in cluster for spelling in entry.spellings)
        for first, cluster in cluster_of.items()
        if cluster[0] is first
    )
    return sorted(spellings for spellings in found if len(spellings) > 1)


def _entries(
    usages: Mapping[str, Usage], field: Field, between_steps: Callable[[], None]
) -> list[Entry]:
    by_key: dict[Hashable, Entry] = {}
    for spelling in sorted(usages, key=lambda each: (-usages[each].count, each)):
        between_steps()
        name = Name.of(spelling, field)
        if name.words:
            entry = by_key.setdefault(name.key, Entry(name, [], Usage()))
            entry.spellings.append(spelling)
            entry.usage.add(usages[spelling])
    return list(by_key.values())


def _only_one(
    entry: Entry, candidates: list[Entry], cluster_of: dict[Entry, list[Entry]]
) -> Entry | None:
    """Choose the candidate that the records bear out, or else the only one that they allow."""
    verdicts = {other: entry.usage.agrees_with(other.usage) for other in candidates}
    left = [other for other, verdict in verdicts.items() if verdict] or [
        other for other, verdict in verdicts.items() if verdict is None
    ]
    return left[0] if len({cluster_of[other][0] for other in left}) == 1 else None


def _join(one: list[Entry], other: list[Entry], cluster_of: dict[Entry, list[Entry]]) -> None:
    if one is not other:
        small, large = sorted((one, other), key=len)
        large += small
        cluster_of.update(dict.fromkeys(small, large))
