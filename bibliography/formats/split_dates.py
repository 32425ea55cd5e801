"""Dates that a source gives in pieces: a year here, and "Jun 23" or a whole date there."""

import re

from .dates import Date, date_text, is_real, month_number, parse_date
from .records import MAX_TEXT
from .text import one_line

_SLASHED_DATE = re.compile(r"(\d{4})/(\d{0,2})(?:/(\d{0,2})(?:/.*)?)?")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")


def completed(year: str, detail: str = "") -> Date | None:
    """Join a year with a field that may add to it: "2004/05/12/", "JUN 8" or "May 1, 2004"."""
    main = _date(year or detail)
    if not (main and year and detail) or main.get("circa"):
        return main
    points = main.get("date-parts", [])
    if len(points) == 1 and len(points[0]) == 1:
        fuller = _date(detail if _YEAR.search(detail) else f"{points[0][0]} {detail}")
        if fuller and "date-parts" in fuller and fuller["date-parts"][0][0] == points[0][0]:
            return fuller
    return main


def joined(date: str, year: str, month: str = "") -> str:
    """The fullest reading of three columns as text, or else what was written."""
    if not year:
        return date
    details = (date, f"{year}-{month}" if month.isdecimal() else month)
    return max((date_text(completed(year, detail)) for detail in details), key=len)


def _date(text: str) -> Date | None:
    if len(text) > MAX_TEXT:
        return {"literal": text}
    text = one_line(text)
    if text.count("/") > 1 and (slashed := _SLASHED_DATE.fullmatch(text)):
        point = [int(part or 0) for part in slashed.groups()]
        while point and not is_real(point):
            point.pop()
        return {"date-parts": [point]} if point else None
    parsed = parse_date(text.rstrip("/"))
    # An issue that covers several months or days, "2019 Jul-Aug", is dated by the first.
    if parsed and "literal" in parsed and "-" in text:
        start = text.partition("-")[0]
        if any(word.isalpha() and month_number(word) for word in start.split()):
            first = parse_date(start)
            return first if first and "date-parts" in first else parsed
    return parsed
