from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from escrutinio.prepared import prepared

ONLY_ROW = 1


class SiteProfile(models.Model):
    """What the bibliography calls itself. One site holds one bibliography, so there is one row."""

    name = models.CharField(_("name"), max_length=80, default="Escrutinio")
    description = models.TextField(
        _("description"),
        blank=True,
        max_length=600,
        help_text=_("One or two sentences for the home page: what belongs in this bibliography."),
    )
    is_blind = models.BooleanField(
        _("blind moderation"),
        default=False,
        help_text=_("Hide who contributed something from all deciders, until it is decided."),
    )

    class Meta:
        verbose_name = _("site profile")
        verbose_name_plural = _("site profile")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.pk = ONLY_ROW
        super().save(*args, **kwargs)

    @classmethod
    def current(cls) -> "SiteProfile":
        return next(iter(_stored()), None) or cls()


@prepared
def _stored() -> models.QuerySet[SiteProfile]:
    return SiteProfile.objects.all()
