"""The steps of the owners' checklist that are done on the status page."""

from django.utils.translation import gettext_lazy as _

from escrutinio.backup import keeping
from moderation.checklist.steps import Step, register
from moderation.status import mail

register(
    Step(
        mail.STEP,
        70,
        _("Test the mail"),
        _("Without mail, nobody can confirm an address or reset a password."),
        "site_status",
        lambda: mail.tested_at() is not None,
    ),
    Step(
        "backup",
        80,
        _("Make a backup"),
        _("Make the first one, keep a copy somewhere else, and choose a schedule."),
        "backups",
        lambda: keeping.made().exists(),
    ),
)
