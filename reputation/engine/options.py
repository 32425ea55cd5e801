"""Options that check themselves, for backends and the role policy."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from typing import Any, Self

# The sizes that an option's number may have, apart from 0. Products and quotients of several
# such numbers still fit in a float.
SMALLEST = 1e-30
LARGEST = 10**12


class ConfigurationError(Exception):
    """A backend or an option is wrong. The message names it."""


@dataclass(frozen=True)
class Bounds:
    """The numbers that an option may be, as a form states them."""

    minimum: float
    maximum: float = LARGEST
    excludes_minimum: bool = False
    excludes_maximum: bool = False

    def __contains__(self, value: Any) -> bool:
        if not is_number(value):
            return False
        low = value > self.minimum if self.excludes_minimum else value >= self.minimum
        high = value < self.maximum if self.excludes_maximum else value <= self.maximum
        return bool(low and high)


def option(
    default: Any,
    accepts: Callable[[Any], bool],
    expected: str,
    *,
    bounds: Bounds | None = None,
    choices: Sequence[str] = (),
) -> Any:
    """Declare an option. `expected` completes the sentence "It must be …".

    `bounds` and `choices` tell a form what `accepts` will take.
    """
    metadata = {"accepts": accepts, "expected": expected, "bounds": bounds, "choices": choices}
    return field(default_factory=lambda: default, metadata=metadata)


def described(declared: Any, label: str, help_text: str = "") -> Any:
    """Give an option the words with which the site's forms show it."""
    words = {"label": label, "help_text": help_text}
    return field(default_factory=declared.default_factory, metadata={**declared.metadata, **words})


def within(bounds: Bounds, expected: str, *, default: float | None, or_null: bool = False) -> Any:
    return option(
        default, lambda v: (or_null and v is None) or v in bounds, expected, bounds=bounds
    )


def one_of(choices: Sequence[str], *, default: str) -> Any:
    return option(default, lambda v: v in choices, f"one of {', '.join(choices)}", choices=choices)


def is_number(value: Any) -> bool:
    """Whether the value is a number of a size that sums can bear. NaN and infinity are not."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= LARGEST


def at_least(minimum: float, *, default: float) -> Any:
    return between(minimum, LARGEST, default=default)


def above(minimum: float, *, default: float, maximum: float = LARGEST) -> Any:
    expected = f"a number above {minimum}, and at most {maximum:,}"
    return within(Bounds(minimum, maximum, excludes_minimum=True), expected, default=default)


def share(*, default: float) -> Any:
    return between(0, 1, default=default)


def above_or_null(minimum: float, *, default: float | None) -> Any:
    expected = f"a number above {minimum} and at most {LARGEST:,}, or null"
    return within(Bounds(minimum, excludes_minimum=True), expected, default=default, or_null=True)


def between(minimum: float, maximum: float, *, default: float) -> Any:
    expected = f"a number from {minimum} to {maximum:,}"
    return within(Bounds(minimum, maximum), expected, default=default)


def whole(minimum: int, *, default: int, maximum: int = LARGEST) -> Any:
    expected = f"a whole number from {minimum} to {maximum:,}"
    bounds = Bounds(minimum, maximum)
    return option(default, lambda v: type(v) is int and v in bounds, expected, bounds=bounds)


def switch(*, default: bool) -> Any:
    return option(default, lambda v: isinstance(v, bool), "true or false")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The base of a backend's options, which checks their values.

    Subclass as a frozen dataclass whose fields come from the functions above.
    """

    def __post_init__(self) -> None:
        problems = [
            f"Option {f.name!r} must be {expected}, not {getattr(self, f.name)!r}."
            for f in fields(self)
            if (expected := _unmet(f, getattr(self, f.name)))
        ]
        if problems:
            raise ConfigurationError(" ".join(problems))

    @classmethod
    def parse(cls, given: object) -> Self:
        if not isinstance(given, Mapping):
            raise ConfigurationError(f"Options must be a dictionary, not {given!r}.")
        known = [f.name for f in fields(cls)]
        if unknown := [repr(name) for name in given if name not in known]:
            raise ConfigurationError(
                f"Unknown options: {', '.join(unknown)}. Known: {', '.join(known) or 'none'}."
            )
        return cls(**given)


def _unmet(declared: Field[Any], value: Any) -> str:
    """Say what the value must be and is not, or return "". A plugin's own test may let NaN by."""
    if "accepts" in declared.metadata and not declared.metadata["accepts"](value):
        return str(declared.metadata["expected"])
    for number in _floats(value):
        if not math.isfinite(number):
            return "finite"
        if 0 < abs(number) < SMALLEST:
            return f"no nearer to 0 than {SMALLEST}"
    return ""


def _floats(value: Any) -> Iterator[float]:
    if isinstance(value, float):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _floats(each)
