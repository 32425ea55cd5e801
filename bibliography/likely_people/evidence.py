"""What two people's works say about whether they are one person."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Self

from django.db.models.fields.json import KT

from bibliography import people, subject_tree
from bibliography.formats import markup
from bibliography.formats.records import KEYWORD
from bibliography.models import Citation, Credit
from bibliography.search.folding import fold_name
from escrutinio import bulk

# A longer silence, or a longer life in print, suggests two people. Reprints can explain either.
FAR_APART_YEARS = 25
LONGEST_CAREER_YEARS = 70
CLOSE_YEARS = 5


@dataclass
class Career:
    """What one person's public works have to show. The counters count works."""

    # Each part that they have, as the work's id and the role.
    parts: set[tuple[int, str]] = field(default_factory=set)
    years: set[int] = field(default_factory=set)
    coauthors: Counter[int] = field(default_factory=Counter)
    subjects: Counter[int] = field(default_factory=Counter)
    # Each as it is written, by its folded form.
    keywords: dict[str, str] = field(default_factory=dict)
    journals: dict[str, str] = field(default_factory=dict)

    @property
    def work_count(self) -> int:
        return len({work for work, _role in self.parts})

    @property
    def first_year(self) -> int | None:
        return min(self.years, default=None)

    @property
    def last_year(self) -> int | None:
        return max(self.years, default=None)


@dataclass(frozen=True)
class Evidence:
    """What two careers share, the most telling first, and what sets them apart."""

    coauthors: list[int]
    subjects: list[int]
    keywords: list[str]
    journals: list[str]
    # From the end of one career to the start of the other: 0 if they overlap, None if undated.
    years_apart: int | None
    are_far_apart: bool
    # In one role. A chapter's author may well be the editor of its book.
    are_named_together: bool

    @classmethod
    def of(cls, a: Career, b: Career) -> Self:
        apart, are_far_apart = None, False
        if a.years and b.years:
            starts, ends = (min(a.years), min(b.years)), (max(a.years), max(b.years))
            apart = max(0, max(starts) - min(ends))
            is_too_long = apart > 0 and max(ends) - min(starts) > LONGEST_CAREER_YEARS
            are_far_apart = apart > FAR_APART_YEARS or is_too_long
        return cls(
            coauthors=[pk for pk, _works in (a.coauthors & b.coauthors).most_common()],
            subjects=[pk for pk, _works in (a.subjects & b.subjects).most_common()],
            keywords=_shared(a.keywords, b.keywords),
            journals=_shared(a.journals, b.journals),
            years_apart=apart,
            are_far_apart=are_far_apart,
            are_named_together=not a.parts.isdisjoint(b.parts),
        )


def careers(ids: Collection[int]) -> dict[int, Career]:
    """Read these people's careers together, in a few queries."""
    found = {pk: Career() for pk in ids}
    own = Credit.objects.filter(person__in=bulk.listed(ids))
    of_work = defaultdict(list)
    for person, work, role in own.values_list("person", "citation", "role"):
        found[person].parts.add((work, role))
        of_work[work].append((person, role))
    works = own.values("citation")
    others = Credit.objects.filter(citation__in=works, position__lt=people.NAMES_SHOWN)
    for other, work, role in others.values_list("person", "citation", "role"):
        for person, own_role in of_work[work]:
            if own_role == role and person != other:
                found[person].coauthors[other] += 1
    for _pk, work, subject in subject_tree.classifications(list(of_work)):
        for person, _role in of_work[work]:
            found[person].subjects[subject] += 1
    rows = Citation.objects.filter(pk__in=works).values_list(
        "pk", "year", KT("record__keyword"), KT("record__container-title")
    )
    for work, year, keywords, journal in rows:
        words = _by_folded_form(KEYWORD.findall(str(keywords or "")))
        journals = _by_folded_form([markup.plain(str(journal or ""))])
        for person, _role in of_work[work]:
            found[person].years.update([year] if year else [])
            found[person].keywords.update(words)
            found[person].journals.update(journals)
    return found


def _by_folded_form(texts: Iterable[str]) -> dict[str, str]:
    return {key: text.strip() for text in texts if (key := fold_name(text))}


def _shared(a: dict[str, str], b: dict[str, str]) -> list[str]:
    return [a[key] for key in sorted(a.keys() & b.keys())]
