"""Keeping the site's identity true when settings and members change."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext as _

from bibliography.identity import editors, services
from bibliography.models import SiteImage
from escrutinio.site_settings import site_settings
from moderation.errors import Refusal
from moderation.models import Member
from moderation.signals import ban_changed, settings_changed


@receiver(settings_changed)
def refuse_an_unknown_image(names: frozenset[str], **kwargs: Any) -> None:
    for name in names.intersection(services.IMAGES):
        digest = getattr(site_settings, name)
        if digest and not SiteImage.objects.filter(pk=digest).exists():
            raise Refusal(_("The site holds no such image. Upload it first."))


@receiver(ban_changed)
def follow_ban(member: Member, **kwargs: Any) -> None:
    editors.follow_member(member)


@receiver(post_save, sender=Member)
def follow_account(
    instance: Member, created: bool, update_fields: frozenset[str] | None, **kwargs: Any
) -> None:
    if not created and (update_fields is None or update_fields & {"username", "is_active"}):
        editors.follow_member(instance)
