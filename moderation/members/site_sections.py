"""The owners' sections about people."""

from django.utils.translation import gettext_lazy as _

from moderation.site import sections

sections.register(_("Members"), "manage_members", 30)
sections.register(_("Invitations"), "invitations", 32)
sections.register(_("Who may sign up"), "manage_signup", 34)
