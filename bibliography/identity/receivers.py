"""Keeping the site's identity true when settings and members change."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from bibliography.identity import editors, services
from moderation.models import Member
from moderation.signals import ban_changed, settings_changed


@receiver(settings_changed)
def refuse_an_unknown_image(names: frozenset[str], **kwargs: Any) -> None:
    services.check_images_exist(names)


@receiver(ban_changed)
def follow_ban(member: Member, **kwargs: Any) -> None:
    editors.follow_member(member)


@receiver(post_save, sender=Member)
def follow_account(
    instance: Member, created: bool, update_fields: frozenset[str] | None, **kwargs: Any
) -> None:
    if not created and (update_fields is None or update_fields & {"username", "is_active"}):
        editors.follow_member(instance)
