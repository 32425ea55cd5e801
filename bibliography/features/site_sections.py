"""The section "Features" of the owners' pages."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

sections.register(_("Features"), "manage_features", 40)
