"""What the rule on signing up must be, wherever it is set."""

from django.utils.translation import gettext as _

from escrutinio.site_settings import checks, site_settings


@checks("signup", "signup_domains")
def check_domains() -> None:
    if site_settings.signup == "domains" and not site_settings.signup_domains:
        raise ValueError(_("List at least one mail domain, or nobody could sign up."))
