"""Keeping a form from overwriting text that was saved after the form was opened.

A text's version is a hash of it, so it needs no column, and follows whatever changes the text.
"""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _

from moderation.errors import Conflict


class NewerText(Conflict):
    """Saving would overwrite `texts`, which the writer has not seen."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        super().__init__(_("This was changed after you opened it, so yours has not been saved."))
        self.texts = texts

    @property
    def context(self) -> dict[str, Any]:
        """What `moderation/_version.html` needs to show the newer text, and allow a second try."""
        return {"newer": self, "text_version": version_of(self.texts)}


def version_of(texts: Mapping[str, str]) -> str:
    return hashlib.blake2b(json.dumps(sorted(texts.items())).encode(), digest_size=8).hexdigest()


def check(version: str | None, current: Mapping[str, str], new: Mapping[str, str]) -> None:
    """Raise `NewerText` if `new` would replace text other than the `version` its writer read.

    Without a version, the writer means to replace whatever is there.
    """
    if version and version != version_of(current) and current != new and any(current.values()):
        raise NewerText(current)


def opened_on(request: HttpRequest, current: Mapping[str, str]) -> str:
    """The version that a form was opened on: the one that it sends, or else the current one."""
    return request.POST.get("text_version") or version_of(current)


def field_versions(form: forms.BaseForm) -> str:
    """The versions of the values that a form starts from, for it to send back."""
    return " ".join(_field_version(each, each.initial) for each in _typed_fields(form))


def refresh_untouched(form: forms.BaseForm, opened: str) -> None:
    """Show today's values in the fields of a bound form that its sender left alone.

    `opened` is the form's `field_versions` when it was opened. Sending the form again then keeps
    what someone else has saved in those fields.
    """
    versions, data = set(opened.split()), form.data.copy()  # type: ignore[attr-defined]
    for each in _typed_fields(form):
        if _field_version(each, each.data) not in versions:
            continue
        if isinstance(data, MultiValueDict) and isinstance(each.initial, list | tuple):
            data.setlist(each.html_name, list(each.initial))
        else:
            data[each.html_name] = each.initial
    form.data = data


def _typed_fields(form: forms.BaseForm) -> list[forms.BoundField]:
    # A field with a hidden initial value already tells whether it was left alone.
    return [
        each
        for each in form.visible_fields()
        if not (each.field.show_hidden_initial or isinstance(each.field, forms.FileField))
    ]


def _field_version(bound: forms.BoundField, value: object) -> str:
    """Hash a value so that it is the same as shown and as a browser sends it back."""
    with suppress(forms.ValidationError):
        value = bound.field.to_python(value)
    parts = sorted(map(str, value)) if isinstance(value, list) else str(value).splitlines()
    return version_of({bound.name: "\n".join(parts)})
