"""This feature's section of the owners' pages."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

sections.register(_("Points and scores"), "manage_rules", 50)
