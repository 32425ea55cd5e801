"""What the address that is sent to registries must be."""

from email.utils import parseaddr

from django.utils.translation import gettext as _

from escrutinio.site_settings import checks, site_settings


@checks("lookup_contact")
def check_contact() -> None:
    contact = site_settings.lookup_contact
    # It travels in a header.
    if not (contact.isascii() and contact.isprintable() and "@" in parseaddr(contact)[1]):
        raise ValueError(_("The contact for registries must be a mail address without accents."))
