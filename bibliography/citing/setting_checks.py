"""What the citation styles on offer must be."""

from typing import Any

from django.core import checks as system_checks
from django.utils.translation import gettext as _

from bibliography.citing import styles
from bibliography.citing.errors import UnknownStyleError
from escrutinio import stored_settings
from escrutinio.site_settings import DECLARED, checks, site_settings
from escrutinio.startup import SETTINGS_CHECKS

MAX_OFFERED = 12
MAX_LABEL_LENGTH = 40


@checks("citation_styles")
def check_offered() -> None:
    offered = site_settings.citation_styles
    if not 1 <= len(offered) <= MAX_OFFERED:
        raise ValueError(_("Offer from 1 to %(limit)d citation styles.") % {"limit": MAX_OFFERED})
    for name, label in offered.items():
        _require_installed(name)
        if not (isinstance(label, str) and label.strip() and len(label) <= MAX_LABEL_LENGTH):
            message = _("A style’s short name must have from 1 to %(limit)d characters.")
            raise ValueError(message % {"limit": MAX_LABEL_LENGTH})


@checks("default_citation_style")
def check_default() -> None:
    _require_installed(site_settings.default_citation_style)


@system_checks.register(SETTINGS_CHECKS)
@stored_settings.ignored()
def check_styles_at_start(**kwargs: Any) -> list[system_checks.CheckMessage]:
    errors: list[system_checks.CheckMessage] = []
    for name, check in {
        "citation_styles": check_offered,
        "default_citation_style": check_default,
    }.items():
        try:
            if DECLARED[name].is_in_environment:
                check()
        except ValueError as error:
            problem = f"{DECLARED[name].variable} is not valid: {error}"
            errors.append(system_checks.Error(problem, id="bibliography.E001"))
    return errors


def _require_installed(name: str) -> None:
    try:
        styles.get(name)
    except UnknownStyleError as error:
        raise ValueError(str(error)) from error
