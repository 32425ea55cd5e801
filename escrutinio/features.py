"""Loading what each feature registers, by one convention.

A feature is a package inside an app. At start-up, the modules with the names below are imported
from the app itself and from each of its features. Nothing else needs to list them.
"""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from django.apps import AppConfig

CONVENTIONAL_MODULES = (
    # Kinds of contribution.
    "kinds",
    # The feature's rules, and with them the events that it notifies members of.
    "services",
    # Facets of the search.
    "facets",
    # What it holds about a member.
    "personal_data",
    # How its entries in the moderation log read.
    "log_notes",
    # Receivers of a lower app's signals.
    "receivers",
    # What it shows on the pages of a work or an author.
    "panels",
    # Checks of the settings that it reads.
    "setting_checks",
    # Its sections of the pages on which owners manage the site.
    "site_sections",
    # Its steps in the owners' checklist.
    "checklist_steps",
    # Background jobs.
    "tasks",
)


def load(app: AppConfig) -> None:
    """Import the app's conventional modules, and those of its features."""
    present = set(_modules(app))
    for name in CONVENTIONAL_MODULES:
        for module in sorted(each for each in present if each.rpartition(".")[2] == name):
            import_module(module)


def _modules(app: AppConfig) -> Iterator[str]:
    for top in iter_modules([app.path]):
        yield f"{app.name}.{top.name}"
        if top.ispkg:
            for inner in iter_modules([str(Path(app.path, top.name))]):
                yield f"{app.name}.{top.name}.{inner.name}"
