from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from moderation.models import Member

MAX_SLUG = 60
MAX_TITLE = 80
MAX_TEXT = 50_000
MAX_POSITION = 999


class Placement(models.TextChoices):
    MENU = "menu", _("In the menu")
    FOOTER = "footer", _("In the footer")
    UNLISTED = "unlisted", _("Only by its address")


class SitePage(models.Model):
    """A page that the owners write. A standard page has no row until they first change it."""

    # It never changes, so that links to the page last.
    slug = models.SlugField(max_length=MAX_SLUG, unique=True)
    placement = models.CharField(max_length=10, choices=Placement, default=Placement.FOOTER)
    position = models.PositiveSmallIntegerField(default=50)
    is_published = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.slug

    def get_absolute_url(self) -> str:
        return reverse("site_page", args=[self.slug])


class PageVersion(models.Model):
    """A page's words in one language, as they were once saved. The latest is the one in force."""

    page = models.ForeignKey(SitePage, models.CASCADE, related_name="versions")
    language = models.CharField(max_length=8)
    # Both are empty in the version that removes a translation.
    title = models.CharField(max_length=MAX_TITLE, blank=True)
    text = models.TextField(max_length=MAX_TEXT, blank=True)
    is_draft = models.BooleanField(default=False)
    # No author means the operator.
    author = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.title

    @property
    def texts(self) -> dict[str, str]:
        """What `moderation.overwrites` compares."""
        return {"title": self.title, "text": self.text}
