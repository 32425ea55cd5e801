from django import forms
from django.utils.translation import gettext_lazy as _

from bibliography.forms.fields import TextArea
from bibliography.library.services import MAX_NOTE_LENGTH

IS_READ = {"to-read": False, "read": True}


class NoteForm(forms.Form):
    note = TextArea(
        label=_("Private note"),
        required=False,
        max_length=MAX_NOTE_LENGTH,
        widget=forms.Textarea({"rows": 5, "dir": "auto"}),
    )
