"""This app's step in the owners' checklist."""

from django.utils.translation import gettext_lazy as _

from escrutinio.site_settings import DECLARED, Source
from moderation.checklist.steps import Step, register

_RULES = ("approval_policy", "backends", "standing", "quality", "role_policy")


def _are_chosen() -> bool:
    return any(DECLARED[name].source != Source.DEFAULT for name in _RULES)


register(
    Step(
        "rules",
        60,
        _("Choose the rules"),
        _("See how works are scored and roles are earned. Keeping the defaults is a choice too."),
        "rules",
        _are_chosen,
        keep_label=_("Keep the defaults"),
    )
)
