"""Form fields for a record's values. Each shows a value as text and cleans text into a value."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from bibliography import labels, mistakes
from bibliography.formats import dates, languages, names, records
from bibliography.formats.schema import DATE_FIELDS, LONG_FIELDS, NAME_FIELDS
from bibliography.forms.name_fields import BoundNames, lines_of
from bibliography.search.folding import fold_name

HELP = {
    "title": _("For italics, write &lt;i&gt;Don Quixote&lt;/i&gt;."),
    "author": _("One on each line, as “Family, Given”. Put an organisation in {braces}."),
    "issued": _("Such as 1605, 2004-05-12, 1998/1999 or c. 1615."),
    "keyword": _("Separated by commas."),
}
HELP["director"] = HELP["author"]
# Laid out right to left, their parts would change places.
IDENTIFIERS = frozenset({"DOI", "ISBN", "ISSN"})


class TextArea(forms.CharField):
    def to_python(self, value: Any) -> str:
        # Browsers send CR LF, which would make untouched text look changed.
        return (super().to_python(value) or "").replace("\r\n", "\n")


class Names(TextArea):
    bound_field_class = BoundNames

    def validate(self, value: str) -> None:
        """Refuse too many names before the form spends time on each."""
        super().validate(value)
        try:
            records.check_name_count(len(lines_of(value)))
        except records.RecordError as error:
            raise forms.ValidationError(str(error)) from error


class DateText(forms.CharField):
    def validate(self, value: str) -> None:
        super().validate(value)
        if len(value) <= records.MAX_TEXT and (problem := mistakes.date_problem(value)):
            raise forms.ValidationError(problem)


class WebAddress(forms.URLField):
    def has_changed(self, initial: Any, data: Any) -> bool:
        # Compared as typed: cleaning would add a scheme to an imported address nobody touched.
        return bool((initial or "") != (data or ""))


def field_for(name: str) -> forms.Field:
    options: dict[str, Any] = {
        "label": labels.FIELDS[name],
        "help_text": HELP.get(name, ""),
        "required": name == "title",
    }
    if name == "language":
        return forms.ChoiceField(choices=language_choices, **options)
    if name == "URL":
        address = forms.TextInput({"inputmode": "url", "dir": "ltr"})
        return WebAddress(widget=address, assume_scheme="https", **options)
    if name in NAME_FIELDS or (name in LONG_FIELDS and name != "keyword"):
        limit = records.MAX_CHARACTERS if name in NAME_FIELDS else records.MAX_LONG_TEXT
        rows = 5 if name == "abstract" else 2
        widget = forms.Textarea({"rows": rows, "dir": "auto"})
        kind = Names if name in NAME_FIELDS else TextArea
        return kind(widget=widget, max_length=limit, **options)
    line = forms.TextInput({"dir": "ltr" if name in IDENTIFIERS else "auto"})
    if name in DATE_FIELDS:
        return DateText(widget=line, max_length=records.MAX_TEXT, **options)
    if name == "DOI":
        errors = {"invalid": _("A DOI looks like 10.1000/xyz123.")}
        return forms.RegexField(r"10\.\d+/.", widget=line, error_messages=errors, **options)
    return forms.CharField(widget=line, max_length=records.MAX_TEXT, **options)


def own_field(label: str, text: str) -> forms.Field:
    """Return the input for one of the site's public fields, which now holds `text`."""
    widget = forms.Textarea({"rows": 2}) if "\n" in text else forms.TextInput()
    widget.attrs["dir"] = "auto"
    return TextArea(label=label, widget=widget, required=False, max_length=records.MAX_LONG_TEXT)


def to_text(name: str, value: Any) -> str:
    if name in NAME_FIELDS:
        return "\n".join(map(names.editable, value))
    if name in DATE_FIELDS:
        return dates.date_text(value)
    return languages.language_code(value) if name == "language" else str(value)


def to_value(name: str, text: str) -> str | list[str]:
    """A value as `records.clean` takes it; that parses the names and dates."""
    return text.splitlines() if name in NAME_FIELDS else text


def language_choices() -> list[tuple[str, str]]:
    known = (
        (code, name)
        for code, name in labels.language_names().items()
        if languages.language_code(code) == code
    )
    return [("", labels.language_label("")), *sorted(known, key=lambda each: fold_name(each[1]))]
