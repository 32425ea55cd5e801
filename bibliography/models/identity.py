from django.db import models

from moderation.models import Member


class SiteImage(models.Model):
    """An uploaded logo or favicon, as the site drew it again.

    A row never changes. It stays when it is replaced, so that the change can be reverted.
    """

    # Of both files. The settings `logo` and `favicon` hold one.
    digest = models.CharField(primary_key=True, max_length=16)
    logo = models.BinaryField()
    icon = models.BinaryField()
    width = models.PositiveSmallIntegerField()
    height = models.PositiveSmallIntegerField()
    # The pages, "dark" or "light", on which the logo needs a plate behind it.
    lost_on = models.CharField(max_length=5, blank=True)

    def __str__(self) -> str:
        return self.digest


class Editor(models.Model):
    """Someone whom the home page names as an editor. It gives no rights."""

    name = models.CharField(max_length=100)
    role = models.CharField(max_length=100, blank=True)
    affiliation = models.CharField(max_length=150, blank=True)
    member = models.ForeignKey(Member, models.CASCADE, null=True, related_name="+")
    position = models.PositiveIntegerField()

    class Meta:
        ordering = ("position", "pk")

    def __str__(self) -> str:
        return self.name

    @property
    def is_shown(self) -> bool:
        return self.member is None or (self.member.is_active and not self.member.banned_at)
