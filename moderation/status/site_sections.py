"""This feature's sections of the owners' pages."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

sections.register(_("Status"), "site_status", 80)
sections.register(_("Backups"), "backups", 81)
