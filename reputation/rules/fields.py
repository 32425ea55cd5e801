"""Form fields for any class of options, made from its annotations and its declared bounds."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, Field, dataclass, fields
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from django import forms
from django.utils.formats import number_format
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from reputation.engine.options import LARGEST, Bounds, Options, is_number
from reputation.rules import option_wording

MAX_TEXT_LENGTH = 2000


@dataclass(frozen=True)
class _Input:
    """An option, or one key of an option that maps names to numbers."""

    declared: Field[Any]
    key: str | None
    kind: object
    is_nullable: bool
    default: Any

    @property
    def path(self) -> str:
        return self.declared.name if self.key is None else f"{self.declared.name}-{self.key}"

    @property
    def choices(self) -> dict[str, str]:
        if self.kind is bool:
            return {"true": _("Yes"), "false": _("No")}
        listed = self.declared.metadata.get("choices", ())
        return {name: str(option_wording.CHOICES.get(name, name)) for name in listed}

    def value_in(self, given: Mapping[str, Any]) -> Any:
        if self.key is None:
            return given.get(self.declared.name, self.default)
        return given.get(self.declared.name, {}).get(self.key, self.default)

    def as_text(self, value: Any) -> str:
        if value is None:
            return ""
        return value if self.kind is str else json.dumps(value, default=str)


class OptionFields:
    """The fields for one class of options, which start from the values that were `given`."""

    def __init__(
        self, prefix: str, owner: str, options_class: type[Options], given: Mapping[str, Any]
    ) -> None:
        """`owner` is the name under which `option_wording` may have words for these options."""
        self.given = given
        self._inputs = {f"{prefix}-{each.path}": each for each in _inputs(options_class)}
        self.fields = {name: _field(each, owner) for name, each in self._inputs.items()}
        for name, each in self._inputs.items():
            self.fields[name].initial = each.as_text(each.value_in(given))

    def read(self, cleaned: Mapping[str, Any]) -> dict[str, Any]:
        """Return the given options with the form's changes, naming no new default."""
        options = dict(self.given)
        for name, each in self._inputs.items():
            value, option = cleaned[name], each.declared.name
            if value is None and not each.is_nullable:
                value = each.default
            if each.as_text(value) == self.fields[name].initial or value == each.value_in(
                self.given
            ):
                continue
            default = _default(each.declared)
            if each.key is not None:
                value = {**default, **options.get(option, {}), each.key: value}
            options[option] = value
            if value == default:
                del options[option]
        return options


class _JsonField(forms.CharField):
    """The last resort, for another package's option of a type that has no field of its own."""

    def clean(self, value: Any) -> Any:
        try:
            return json.loads(super().clean(value) or "null")
        except (ValueError, RecursionError):
            raise forms.ValidationError(_("Give this option as valid JSON.")) from None


def _inputs(options_class: type[Options]) -> Iterator[_Input]:
    try:
        hints = get_type_hints(options_class)
    except NameError:
        # A name that is imported only for a type checker. The defaults then tell the types.
        hints = {}
    for declared in fields(options_class):
        default, hint = _default(declared), hints.get(declared.name, Any)
        kinds = set(get_args(hint)) if get_origin(hint) in (Union, UnionType) else {hint}
        if isinstance(default, Mapping) and default and all(map(is_number, default.values())):
            yield from (_Input(declared, key, float, False, each) for key, each in default.items())
            continue
        known = [each for each in (float, int, bool, str) if each in kinds]
        kind = known[0] if known else type(default)
        yield _Input(declared, None, kind, NoneType in kinds or default is None, default)


def _default(declared: Field[Any]) -> Any:
    if declared.default_factory is not MISSING:
        return declared.default_factory()
    return None if declared.default is MISSING else declared.default


def _field(each: _Input, owner: str) -> forms.Field:
    metadata = each.declared.metadata
    label, meaning = option_wording.of_option(owner, each.path) or (
        metadata.get("label") or capfirst(each.declared.name.replace("_", " ")),
        metadata.get("help_text", ""),
    )
    if each.key is not None and not option_wording.of_option(owner, each.path):
        label = f"{label}: {each.key}"
    bounds = metadata.get("bounds")
    limits = _describe(bounds) if bounds else ""
    help_text = format_html(
        '{} {} {} <code dir="ltr">{}</code>',
        meaning,
        limits,
        _say_default(each),
        each.declared.name,
    )
    common: dict[str, Any] = {"label": label, "help_text": help_text, "required": False}
    if choices := each.choices:
        unset = {"": _("Not set")} if each.is_nullable else {}
        coerce = json.loads if each.kind is bool else str
        return forms.TypedChoiceField(
            choices=unset | choices, coerce=coerce, empty_value=None, **common
        )
    if each.kind in (int, float):
        return _number_field(each.kind is int, bounds, common)
    if each.kind is str:
        empty = None if each.is_nullable else ""
        return forms.CharField(max_length=MAX_TEXT_LENGTH, empty_value=empty, **common)
    return _JsonField(max_length=MAX_TEXT_LENGTH, **common)


def _number_field(is_whole: bool, bounds: Bounds | None, common: dict[str, Any]) -> forms.Field:
    field = forms.IntegerField(**common) if is_whole else forms.FloatField(**common)
    if bounds:

        def check(value: float) -> None:
            if value not in bounds:
                raise forms.ValidationError(_describe(bounds, in_full=True))

        field.validators.append(check)
        field.widget.attrs |= {"min": str(bounds.minimum), "max": str(bounds.maximum)}
    return field


def _describe(bounds: Bounds, *, in_full: bool = False) -> str:
    low = _("More than %(number)s.") if bounds.excludes_minimum else _("At least %(number)s.")
    high = _("Less than %(number)s.") if bounds.excludes_maximum else _("At most %(number)s.")
    ends = [low % {"number": _number(bounds.minimum)}]
    if in_full or bounds.maximum < LARGEST:
        ends.append(high % {"number": _number(bounds.maximum)})
    return " ".join(ends)


def _say_default(each: _Input) -> str:
    text = each.as_text(each.default)
    if not text:
        return _("Not set by default.")
    shown = _number(each.default) if is_number(each.default) else each.choices.get(text, text)
    return _("Default: %(value)s.") % {"value": shown}


def _number(value: float) -> str:
    return number_format(int(value) if value == int(value) else value, force_grouping=True)
