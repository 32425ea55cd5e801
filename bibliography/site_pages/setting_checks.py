"""The licence must be one of those that the site can explain and link to."""

from django.utils.translation import gettext as _

from escrutinio.licences import LICENCES
from escrutinio.site_settings import checks, site_settings


@checks("licence")
def check_licence() -> None:
    if site_settings.licence and site_settings.licence not in LICENCES:
        raise ValueError(
            _("Choose one of these licences: %(keys)s.") % {"keys": ", ".join(LICENCES)}
        )
