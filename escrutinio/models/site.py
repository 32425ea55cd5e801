from collections.abc import Mapping
from typing import Any, cast
from uuid import uuid4

from django.db import models
from django.utils.translation import gettext_lazy as _

from escrutinio import stored_settings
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
    # By name, each as its environment variable would be written. See `escrutinio.site_settings`.
    settings = models.JSONField(default=dict, editable=False)
    # Changes with every save, so that a process can keep what depends on this row.
    stamp = models.CharField(max_length=32, default="", editable=False)

    class Meta:
        verbose_name = _("site profile")
        verbose_name_plural = _("site profile")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.pk = ONLY_ROW
        self.stamp = uuid4().hex
        if kwargs.get("update_fields"):
            kwargs["update_fields"] = {*kwargs["update_fields"], "stamp"}
        super().save(*args, **kwargs)
        stored_settings.forget()

    @classmethod
    def current(cls) -> "SiteProfile":
        """Return the row, as this request or job first read it. To change it, use `locked`."""
        return cast(SiteProfile, stored_settings.profile())

    @classmethod
    def fetch(cls) -> "SiteProfile":
        """Read the row from the database, or make an unsaved one with the defaults."""
        return next(iter(_stored()), None) or cls()

    @classmethod
    def locked(cls) -> "SiteProfile":
        """Read the row in order to change it, and lock it until the transaction ends."""
        return cls.objects.select_for_update().get_or_create(pk=ONLY_ROW)[0]

    @property
    def setting_texts(self) -> dict[str, str]:
        """The settings stored on the site. Blind moderation has a column of its own."""
        return {**self.settings, **({"blind_moderation": "true"} if self.is_blind else {})}

    def store_settings(self, texts: Mapping[str, str]) -> None:
        self.settings = dict(texts)
        self.is_blind = texts.get("blind_moderation") == "true"
        if self.is_blind:
            del self.settings["blind_moderation"]
        self.save(update_fields=["settings", "is_blind"])


@prepared
def _stored() -> models.QuerySet[SiteProfile]:
    return SiteProfile.objects.all()
