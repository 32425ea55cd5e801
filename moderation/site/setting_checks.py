"""What the limits and the languages must be, wherever they are set."""

from typing import Any

from django.core import checks as system_checks
from django.utils.translation import gettext as _

from escrutinio import stored_settings
from escrutinio.site_settings import DECLARED, checks, site_settings
from escrutinio.startup import SETTINGS_CHECKS
from moderation import limits


@checks("limits")
def check_limits() -> None:
    if problem := next(limits.problems(), ""):
        raise ValueError(_("The limits are not valid: %(problem)s") % {"problem": problem})


@checks("languages", "default_language")
def check_languages() -> None:
    offered, installed = DECLARED["languages"].value, site_settings.installed_languages
    if not offered or not {*offered} <= {*installed}:
        message = _("Offer one or more of these languages: %(codes)s.")
        raise ValueError(message % {"codes": ", ".join(installed)})
    # A regional default, such as en-gb, is served by its language.
    default = site_settings.default_language
    if default not in offered and default.partition("-")[0] not in offered:
        raise ValueError(_("The default language must be one of those on offer."))


@system_checks.register(SETTINGS_CHECKS)
@stored_settings.ignored()
def check_languages_at_start(**kwargs: Any) -> list[system_checks.CheckMessage]:
    variables = [DECLARED[name] for name in ("languages", "default_language")]
    named = " or ".join(each.variable for each in variables if each.is_in_environment)
    try:
        if named:
            check_languages()
    except ValueError as error:
        return [system_checks.Error(f"{named} is not valid: {error}", id="moderation.E003")]
    return []
