"""This feature's sections of the owners' pages."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from moderation.site import sections

sections.register(pgettext_lazy("of the site", "Pages"), "manage_pages", 20)
sections.register(_("Licence"), "manage_licence", 25)
