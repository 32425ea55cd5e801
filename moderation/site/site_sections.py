"""This feature's own sections of the owners' pages."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

sections.register(_("Overview"), "manage", 0)
sections.register(_("Moderation"), "manage_moderation", 60)
sections.register(_("Limits"), "manage_limits", 62)
sections.register(_("Languages"), "manage_languages", 64)
sections.register(_("History of settings"), "settings_history", 90)
