"""How the log words a change to the name or the editors, and the history one of a setting."""

import json
from collections.abc import Sequence

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from bibliography import subject_tree
from escrutinio.site_settings import site_settings
from moderation.log.notes import describes
from moderation.models import LogEntry
from moderation.site.wording import describe_with


@describes("identity")
def describe_identity_changes(entries: Sequence[LogEntry], for_moderator: bool) -> dict[int, str]:
    return {entry.pk: _note(entry) for entry in entries}


def _note(entry: LogEntry) -> str:
    if (change := entry.details["identity"]) == "renamed":
        names = {"old": entry.details["before"]["name"], "new": entry.details["after"]["name"]}
        return _("The site was renamed from “%(old)s” to “%(new)s”.") % names
    return {
        "described": _("The site’s description was changed."),
        "editor_added": _("An editor was added to the home page."),
        "editor_changed": _("An editor’s entry was changed."),
        "editor_moved": _("The order of the editors was changed."),
        "editor_removed": _("An editor was removed from the home page."),
    }[change]


def _image(digest: str) -> str:
    return _("Image %(number)s") % {"number": digest[:6]}


def _subjects(ids: str) -> str:
    rows = subject_tree.current().rows
    return "; ".join(str(rows.get(int(pk), pk)) for pk in ids.split(","))


def _texts(stored: str) -> str:
    names = site_settings.language_names
    texts = json.loads(stored).items()
    return " ".join(
        f"[{names.get(code, code)}] {Truncator(text).chars(200)}" for code, text in texts
    )


describe_with(_image, "logo", "favicon")
describe_with(_subjects, "featured_subjects")
describe_with(_texts, "introduction", "footer")
