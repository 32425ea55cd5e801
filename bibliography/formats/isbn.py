"""The two forms of an ISBN, and its check digit."""

import re

_ISBN_10 = re.compile(r"\d{9}[\dX]")
# Those that begin with 979 have no form of ten digits.
_ISBN_13 = re.compile(r"978\d{10}")
_WRITTEN = re.compile(
    r"(?<![\d-])(?:97[89](?:[ -]?\d){10}|\d(?:[ -]?\d){8}[ -]?[\dX])(?!-?[\dX])", re.I | re.ASCII
)


def other_form(number: str) -> str:
    """Return the ISBN-13 of an ISBN-10, or the reverse. Both are without hyphens.

    Return "" if there is none, or if the check digit is wrong.
    """
    number = number.upper()
    if _ISBN_10.fullmatch(number) and number == _as_isbn_10(number[:9]):
        return _as_isbn_13(number[:9])
    if _ISBN_13.fullmatch(number) and number == _as_isbn_13(number[3:12]):
        return _as_isbn_10(number[3:12])
    return ""


def mistyped_in(text: str) -> list[str]:
    """List the ISBNs in a text whose check digit is wrong, as they are written."""
    return [each for each in _WRITTEN.findall(text) if not _is_sound(re.sub("[ -]", "", each))]


def _is_sound(number: str) -> bool:
    if len(number) == 10:
        return number.upper() == _as_isbn_10(number[:9])
    return number == _as_isbn_13(number[3:12], prefix=number[:3])


def _as_isbn_10(digits: str) -> str:
    check = sum(place * int(digit) for place, digit in enumerate(digits, 1)) % 11
    return digits + "0123456789X"[check]


def _as_isbn_13(digits: str, prefix: str = "978") -> str:
    total = sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(prefix + digits))
    return f"{prefix}{digits}{-total % 10}"
