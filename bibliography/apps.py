from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bibliography.formats import messages

# Modules that register a kind of contribution, an event or a signal's receiver when imported.
REGISTERING = (
    "kinds",
    "tags.kinds",
    "ratings.kinds",
    "reviews.kinds",
    "translations.kinds",
    "discovery.kinds",
    "discovery.receivers",
    "groups.events",
    "revisions.hooks",
    "identifiers.hooks",
    "duplicates.hooks",
    "merging.hooks",
    "oai.hooks",
    "search.hooks",
    "reports",
    "screening",
    "personal_data",
)


class BibliographyConfig(AppConfig):
    name = "bibliography"
    verbose_name = _("Bibliography")

    def ready(self) -> None:
        messages.translate_with(gettext)
        for module in REGISTERING:
            import_module(f"{self.name}.{module}")
