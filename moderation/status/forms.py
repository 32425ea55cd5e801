from django import forms
from django.utils.translation import gettext_lazy as _

from moderation.site.forms import SettingsForm


class BackupScheduleForm(SettingsForm):
    backup_every = forms.ChoiceField(
        choices=[
            ("never", _("Never")),
            ("daily", _("Every night")),
            ("weekly", _("Once a week")),
        ],
        help_text=_("The first is made within the hour, and so is one that was missed."),
    )
    backups_kept = forms.IntegerField(
        min_value=1,
        max_value=1000,
        help_text=_(
            "Older scheduled backups are deleted once a new one has been made and checked. "
            "Those that you ask for stay until you delete them."
        ),
    )
