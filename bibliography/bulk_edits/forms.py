"""The form that says what a bulk edit is to do."""

from typing import Any

from django import forms
from django.urls import reverse_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bibliography import labels
from bibliography.bulk_edits import fields
from bibliography.bulk_edits.drafting import EditAction, operation_for
from bibliography.bulk_edits.operations import Operation
from bibliography.forms.fields import language_choices
from bibliography.models import BulkEdit
from bibliography.search.criteria import NO_LANGUAGE, Criteria, ids_in
from bibliography.search.folding import fold_name
from bibliography.tags import names as tag_names
from moderation.errors import Refusal

SUBJECT_ACTIONS = (EditAction.ADD_SUBJECTS, EditAction.REMOVE_SUBJECTS)
# Setting one of these fields is an action of its own here, whose value is chosen from a list.
_CHOSEN_FIELDS = {"type": _("Change the type"), "language": _("Change the language")}
_ACTIONS = [*EditAction.choices[:3], *_CHOSEN_FIELDS.items(), *EditAction.choices[3:]]
# The input beside which each action's refusal is shown.
_MAIN_INPUT = {
    "set": "value",
    "clear": "field",
    "replace": "old",
    "type": "type",
    "language": "language",
    "add_subjects": "subjects",
    "remove_subjects": "subjects",
    "add_tags": "tags",
    "remove_tags": "tags",
}
# What mends the works of each `missing` filter.
_MENDING = {
    "author": {"field": "author"},
    "date": {"field": "issued"},
    "language": {"action": "language"},
    "container": {"field": "container-title"},
    "pages": {"field": "page"},
    "publisher": {"field": "publisher"},
    "abstract": {"field": "abstract"},
    "keyword": {"field": "keyword"},
    "subject": {"action": "add_subjects"},
}
# The same for the facets that show a field's own text.
_FACET_FIELDS = {"container": "container-title", "publisher": "publisher"}
_TAG_SUGGESTIONS = {
    "list": "tag-suggestions",
    "autocomplete": "off",
    "hx-get": reverse_lazy("suggest_tags"),
    "hx-trigger": "input changed delay:200ms",
    "hx-target": "#tag-suggestions",
    "hx-sync": "this:replace",
}


class _IdsField(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        return ids_in(value or [])


def _text(label: Any, help_text: Any = "", **attrs: Any) -> forms.CharField:
    # A space at either end may be the very thing to find.
    widget = forms.TextInput({"dir": "auto", **attrs})
    return forms.CharField(
        label=label, help_text=help_text, widget=widget, required=False, strip=False
    )


def _types() -> list[tuple[str, str]]:
    known = ((kind, str(name)) for kind, name in labels.TYPES.items())
    return [("", "—"), *sorted(known, key=lambda each: fold_name(each[1]))]


class BulkEditForm(forms.Form):
    """Once it is valid, `operation` is what was asked for."""

    operation: Operation

    action = forms.ChoiceField(label=_("What to do"), choices=_ACTIONS, widget=forms.RadioSelect)
    field = forms.ChoiceField(
        label=_("Field"), choices=lambda: [("", "—"), *fields.choices().items()], required=False
    )
    value = forms.CharField(
        label=_("New value"),
        help_text=_("It replaces whatever the field holds. Put each name on a line of its own."),
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
        required=False,
    )
    old = _text(_("Text to find"))
    new = _text(_("Replace it with"), _("Leave this empty to delete the text."))
    ignore_case = forms.BooleanField(label=_("Ignore case"), required=False)
    is_pattern = forms.BooleanField(
        label=_("It is a regular expression"),
        help_text=_("In the replacement, $1 stands for the first group in brackets."),
        required=False,
    )
    type = forms.ChoiceField(label=_("New type"), choices=_types, required=False)
    language = forms.ChoiceField(
        label=_("New language"),
        choices=lambda: [("", "—"), *language_choices()[1:]],
        required=False,
    )
    subjects = _IdsField(required=False)
    tags = _text(_("Tags"), _("Put commas between them."), **_TAG_SUGGESTIONS)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        action = given["action"]
        inputs = given | {"tags": tag_names.split(given["tags"])}
        if action in _CHOSEN_FIELDS:
            inputs |= {"field": action, "value": given[action]}
        if chosen_from := self._empty_list(action):
            raise forms.ValidationError({chosen_from: gettext("Choose one from the list.")})
        try:
            kind = EditAction.SET if action in _CHOSEN_FIELDS else action
            self.operation = operation_for(kind, inputs).checked()
        except Refusal as refusal:
            self.add_error(_MAIN_INPUT[action], str(refusal))
        return given

    def _empty_list(self, action: str) -> str | None:
        """Name the list that this action needs a choice from, if none was made."""
        takes_field = action in (EditAction.SET, EditAction.CLEAR, EditAction.REPLACE)
        name = "field" if takes_field else action
        return name if self.cleaned_data.get(name) == "" else None


def initial_for_search(criteria: Criteria) -> dict[str, Any]:
    """Open the form on what the search suggests, such as the field that its works lack."""
    initial = {"action": EditAction.SET.value}
    if len(lacking := criteria.chosen("missing")) == 1:
        return initial | _MENDING.get(str(lacking[0]), {})
    if criteria.language == (NO_LANGUAGE,):
        return initial | _MENDING["language"]
    filtered = (field for facet, field in _FACET_FIELDS.items() if criteria.chosen(facet))
    return initial | {"field": next(filtered, "")}


def initial_for_edit(edit: BulkEdit) -> dict[str, Any]:
    """Fill the form in as it was for an edit."""
    stored = edit.operation
    if stored["kind"] == EditAction.SET and stored["field"] in _CHOSEN_FIELDS:
        return {"action": stored["field"], stored["field"]: stored["value"]}
    listed = {"subjects": stored.get("ids", []), "tags": ", ".join(stored.get("names", []))}
    return {"action": stored["kind"], **stored, **listed}
