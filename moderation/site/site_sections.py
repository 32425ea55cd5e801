"""This feature's own sections of the owners' pages."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

# Orders: 10 identity, 20 pages, 30 members, 40 features, 50 rules, 60 to 79 these, 80 status.
sections.register(_("Overview"), "manage", 0)
