"""This app's sections of the owners' pages."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

sections.register(_("Citation styles"), "manage_citation_styles", 66)
sections.register(_("Look-ups"), "manage_lookups", 68)
