"""The worklists: searches for the works that need mending, and what is wrong with each work."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from django.utils import timezone
from django.utils.translation import gettext as _

from bibliography import faults, labels, subject_tree
from bibliography.formats import Record, dates
from bibliography.search import missing
from bibliography.search.criteria import Criteria
from bibliography.search.service import Results, search

# The values of `missing` that are worth an editor's time. Most works have no abstract or keywords.
_GAPS = ("date", "language", "subject", "pages", "container", "author", "publisher")
# A work in press may bear next year's date.
YEARS_AHEAD = 1


@dataclass(frozen=True)
class Worklist:
    name: str
    label: str
    criteria: Criteria
    # Yields what is wrong in a listed work's record, where the label does not say it all.
    find: Callable[[Record], Iterable[faults.Finding]]

    def works(self) -> Results:
        return search(self.criteria)

    def count(self) -> int:
        return len(self.works())

    def problems(self, record: Record) -> list[str]:
        """Say what is wrong with a listed work, a field at a time."""
        found = [f"{labels.field_label(field)}: {text}" for field, text in self.find(record)]
        return found or [self.label]

    @property
    def is_about_subjects(self) -> bool:
        """Whether its works are mended by classifying them, and not in their records."""
        return self.name == "no-subject"


def of_gaps() -> list[Worklist]:
    """Return the lists of works that lack something. Without subjects, none lacks one."""
    return [
        Worklist(
            f"no-{name}",
            str(missing.FIELDS[name].label),
            Criteria().choosing("missing", [name]),
            partial(_not_understood, name),
        )
        for name in _GAPS
        if name != "subject" or len(subject_tree.current())
    ]


def of_faults() -> list[Worklist]:
    """Return the lists of works that have something wrong."""
    stored = [
        Worklist(name, str(fault.label), Criteria().choosing("fault", [name]), fault.find)
        for name, fault in faults.FAULTS.items()
    ]
    # It is a range of years and no stored fault, because time alone mends it.
    future = Criteria(year_from=timezone.localdate().year + YEARS_AHEAD + 1)
    return [*stored, Worklist("future", _("Dated in the future"), future, _future_date)]


def every() -> list[Worklist]:
    return [*of_gaps(), *of_faults()]


def named(name: str) -> Worklist | None:
    return next((each for each in every() if each.name == name), None)


def _not_understood(gap: str, record: Record) -> Iterator[faults.Finding]:
    """Quote a date or a language that the record has, though it counts as missing."""
    if gap == "date" and (date := dates.date_text(record.get("issued"))):
        yield "issued", _("“%(text)s” gives no usable year.") % {"text": date}
    if gap == "language" and (language := record.get("language")):
        yield "language", _("“%(text)s” is not a known language.") % {"text": language}


def _future_date(record: Record) -> Iterator[faults.Finding]:
    date = dates.date_text(record.get("issued"))
    yield "issued", _("“%(text)s” is later than next year.") % {"text": date}
